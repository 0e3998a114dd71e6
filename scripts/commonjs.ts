// The copy for loaders that cannot `require` an ES module, such as Jest and Yarn PnP. Most of our dependencies are ES
// modules only, and so are the generated files, so this copy takes in what it uses of them.
import assert from 'node:assert/strict'
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { posix, resolve } from 'node:path'
import { build, type OutputOptions } from 'rolldown'
import { bundleNames, COMMONJS, ENTRY_POINTS, manifest, type Targets } from './entry-points.js'

/** It finds the files of its workers by their paths, and we load it with `import()`. */
const UNBUNDLED = ['tinypool']

/** Where a `#` import chooses among files of ours, this copy takes Node's. Other runtimes get the ES modules. */
function choicesForNode(): Record<string, string> {
  return Object.fromEntries(
    Object.entries<Record<string, Targets>>(manifest.imports).flatMap(([id, conditions]) =>
      bundleNames(conditions.node ?? conditions.default).map((name) => [id, resolve(`dist/src/${name}.js`)]),
    ),
  )
}

/** Those that the entry points reach. Beside this copy's package.json, TypeScript takes them for CommonJS. */
function copyDeclarations(): void {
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
}

function notice(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'))
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map((file) => readFileSync(`${folder}/${file}`, 'utf8'))
  const heading = `## ${name} ${version}\n\nUnder ${license}. Its source is the npm package of that name and version.\n`
  return [heading, ...texts].join('\n')
}

function writeNotices(moduleIds: readonly string[]): void {
  const folders = moduleIds.flatMap(
    (id) => /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/'))?.[0] ?? [],
  )
  const notices = [...new Set(folders.map(notice))].sort()
  writeFileSync(`${COMMONJS}/NOTICES.md`, ['# Code of others in this folder\n', ...notices].join('\n'))
}

export async function buildCommonJs(input: Record<string, string>, output: OutputOptions): Promise<void> {
  const built = await build({
    input,
    platform: 'node',
    external: UNBUNDLED,
    resolve: { alias: choicesForNode() },
    // A dependency that does not say so would otherwise come in whole.
    treeshake: { moduleSideEffects: false },
    output: { ...output, dir: `${COMMONJS}/bundle`, format: 'cjs', strict: true },
  })
  writeFileSync(`${COMMONJS}/package.json`, '{ "type": "commonjs", "sideEffects": false }\n')
  copyDeclarations()
  writeNotices(built.output.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : [])))
}
