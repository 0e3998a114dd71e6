import { existsSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'

/** Matches static and dynamic imports, but not `import type`, which cannot change what a script does. */
const IMPORT = /^(?:import|export) (?!type )(?:[^'=]*from )?'([^']+)'|\bimport\('([^']+)'\)/gm

/** The package that an import names. Undefined for a path, a `#` import or a `node:` module. */
export function packageOf(specifier: string): string | undefined {
  return /^(?:@[^/]+\/)?\w[\w.-]*(?=\/|$)/.exec(specifier)?.[0]
}

/** A source file and all that it loads, relative to `root`. A package is listed as its package.json. */
export function importedFiles(root: string, script: string): string[] {
  const files = new Set([script])
  for (const file of files) {
    if (!file.endsWith('.ts') || !existsSync(join(root, file))) continue
    for (const [, declared, dynamic] of readFileSync(join(root, file), 'utf8').matchAll(IMPORT)) {
      const specifier = declared ?? dynamic
      const packageName = packageOf(specifier)
      if (packageName) files.add(`node_modules/${packageName}/package.json`)
      else if (specifier.startsWith('.'))
        files.add(posix.join(posix.dirname(file), specifier.replace(/\.js$/, '.ts')))
    }
  }
  return [...files]
}
