// Each entry point stands several times in package.json, for the sake of all that load it. The rest follows from the
// path of its ES module, so a new one is the line `"./NAME": "./dist/bundle/X/index.js"` in `exports`, and `npm run format`.
import assert from 'node:assert/strict'
import { readFileSync, writeFileSync } from 'node:fs'

export const BUNDLE = 'dist/bundle'
/** Mirrors `dist`, under a package.json of its own that marks it as CommonJS. */
export const COMMONJS = 'dist/cjs'

export type Targets = string | { readonly [condition: string]: Targets }

const FILE = new URL('../package.json', import.meta.url)

export const manifest = JSON.parse(readFileSync(FILE, 'utf8'))

export function targets(value: Targets): string[] {
  return typeof value === 'string' ? [value] : Object.values(value).flatMap(targets)
}

/** The X of each `dist/bundle/X.js` among them, which is made from `src/X.ts`. */
export function bundleNames(value: Targets): string[] {
  const names = targets(value).flatMap((target) => new RegExp(`${BUNDLE}/(.+)\\.js$`).exec(target)?.[1] ?? [])
  return [...new Set(names)]
}

export const ENTRY_POINTS = Object.entries<Targets>(manifest.exports).flatMap(([path, value]) =>
  bundleNames(value).map((name) => ({ path, name, specifier: manifest.name + path.slice(1) })),
)

const commonJsCode = (name: string): string => `./${COMMONJS}/bundle/${name}.js`
const commonJsTypes = (name: string): string => `./${COMMONJS}/src/${name}.d.ts`

/** Node, bundlers and other runtimes: `require` gives them the same copy as `import`. */
const CAN_REQUIRE_MODULES = ['module-sync', 'module', 'workerd', 'bun', 'deno']

function conditions(name: string): Targets {
  const module = `./${BUNDLE}/${name}.js`
  return {
    import: { types: `./${BUNDLE}/${name}.d.ts`, default: module },
    require: {
      types: commonJsTypes(name),
      ...Object.fromEntries(CAN_REQUIRE_MODULES.map((condition) => [condition, module])),
      default: commonJsCode(name),
    },
  }
}

function completeManifest(): object {
  const subpaths = ENTRY_POINTS.filter(({ path }) => path !== '.')
  return {
    ...manifest,
    // For TypeScript's `node10`, which does not read `exports`.
    main: commonJsCode('index'),
    types: commonJsTypes('index'),
    typesVersions: {
      '*': Object.fromEntries(subpaths.map(({ path, name }) => [path.slice(2), [commonJsTypes(name)]])),
    },
    exports: {
      ...manifest.exports,
      ...Object.fromEntries(ENTRY_POINTS.map(({ path, name }) => [path, conditions(name)])),
    },
  }
}

export function checkManifest(): void {
  const isComplete = JSON.stringify(manifest) === JSON.stringify(completeManifest())
  assert(isComplete, 'an entry point in package.json is incomplete: run "npm run format"')
}

if (process.argv[1] === import.meta.filename) {
  writeFileSync(FILE, `${JSON.stringify(completeManifest(), null, 2)}\n`)
}
