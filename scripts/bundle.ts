// Joins the compiled modules into the few files that the package ships, since Node spends longer on finding and
// linking a hundred small modules than on the first pairing. Names stay, for the sake of stack traces.
// All entry points are bundled together, so they share one core and one PrecompileError.
import { build, type OutputOptions } from 'rolldown'
import { buildCommonJs } from './commonjs.js'
import { BUNDLE, bundleNames, checkManifest, manifest } from './entry-points.js'

/** Loaded by its path, from beside the pool that starts it. */
const WORKER = `${BUNDLE}/toolkits/groth16/threads/worker.js`

function inputs(names: readonly string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, `dist/src/${name}.js`]))
}

/** Each is one file with all that it imports, in place of a file for each set of users. */
const GROUPS = [
  { name: 'core', test: /(meter[\\/]engine|codec[\\/]decode)\.js$/, priority: 1 },
  { name: 'explain', test: /explain[\\/]explain\.js$/ },
]

/** One other character makes V8 hold, and scan, the whole file at two bytes each. */
function escapeBeyondAscii(code: string): string {
  return code.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

checkManifest()
const { bin, exports, imports } = manifest
const library = inputs(bundleNames({ exports, imports, WORKER }))
const output: OutputOptions = {
  chunkFileNames: 'shared/[name].js',
  codeSplitting: { groups: GROUPS },
  minifyInternalExports: false,
  minify: false,
  comments: { jsdoc: false },
}

await build({
  input: { ...inputs(bundleNames(bin)), ...library },
  platform: 'neutral',
  plugins: [
    {
      name: 'ascii',
      generateBundle(_, files) {
        for (const file of Object.values(files))
          if (file.type === 'chunk') file.code = escapeBeyondAscii(file.code)
      },
    },
  ],
  // Packages, `node:` modules, and the `#` imports that the user's host resolves by its own conditions.
  external: (id, _importer, isResolved) => !isResolved && !id.startsWith('.') && !id.startsWith('dist/'),
  output: { ...output, dir: BUNDLE },
})
await buildCommonJs(library, output)
