import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'

const root = fileURLToPath(new URL('..', import.meta.url))
const read = (path) => readFileSync(join(root, path), 'utf8')

test("the README's first program prints what its comments say", () => {
  const [, program] = /```js\n(.*?)```/s.exec(read('README.md'))
  const expected = [...program.matchAll(/^console\.log.*\/\/ (.*)$/gm)].map(([, line]) => line)
  const env = { ...process.env, FORCE_COLOR: '0' }
  const printed = execFileSync(process.execPath, ['--input-type=module'], {
    cwd: root,
    env,
    input: program,
    encoding: 'utf8',
  })
  expect(printed.trimEnd().split('\n')).toEqual(expected)
})

const pages = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'))

test('every link between the pages leads to a file', () => {
  const targets = ['README.md', ...pages.map((name) => `docs/${name}`)].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, link]) => join(dirname(page), link)),
  )
  expect(targets).toEqual(expect.arrayContaining(pages.map((name) => join('docs', name))))
  expect(targets.filter((target) => !existsSync(join(root, target)))).toEqual([])
})
