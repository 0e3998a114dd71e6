// Ships the declaration files that the public types reach, once. They lie in the CommonJS folder, because an ES module
// can re-export CommonJS types under every setting of TypeScript, and the reverse is not true.
import assert from 'node:assert/strict'
import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { posix } from 'node:path'
import { BUNDLE, COMMONJS, ENTRY_POINTS } from './entry-points.js'

export function writeDeclarations(): void {
  const files = new Set(ENTRY_POINTS.map(({ name }) => `src/${name}.d.ts`))
  for (const file of files) {
    const text = readFileSync(`dist/${file}`, 'utf8').replace(/\/\*.*?\*\//gs, '')
    for (const [, path] of text.matchAll(/(?:from |import ?\(?)['"]([^'"]+)['"]/g)) {
      assert(
        path.startsWith('.'),
        `the public types in ${file} need ${path}, which a user may be unable to load`,
      )
      files.add(posix.join(posix.dirname(file), path.replace(/\.js$/, '.d.ts')))
    }
    cpSync(`dist/${file}`, `${COMMONJS}/${file}`)
  }
  for (const { name } of ENTRY_POINTS) {
    const file = `${BUNDLE}/${name}.d.ts`
    writeFileSync(
      file,
      `export * from '${posix.relative(posix.dirname(file), `${COMMONJS}/src/${name}.js`)}'\n`,
    )
  }
}
