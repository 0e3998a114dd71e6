import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { packagePath } from '../../src/cli/files.js'

function importsOfExplainIn(folder) {
  const files = readdirSync(packagePath(folder), { recursive: true }).filter((name) => name.endsWith('.ts'))
  const reachesExplain = /from '(\.\.?\/)+(src\/)?(explain\/|index\.js)/
  return files.filter((name) => reachesExplain.test(readFileSync(packagePath(join(folder, name)), 'utf8')))
}

test('hints stay out of the consensus path', () => {
  expect(importsOfExplainIn('src/cli')).toContain('explain-command.ts')
  expect(['precompiles', 'src/core', 'src/engine', 'src/ethereumjs'].flatMap(importsOfExplainIn)).toEqual([])
})
