// Installs a folder's own packages on first use, and again whenever its lock file is newer than what is installed.
import { execSync } from 'node:child_process'
import { statSync } from 'node:fs'
import { join } from 'node:path'

const folder = process.argv[2]
const modified = (path) => statSync(join(folder, path), { throwIfNoEntry: false })?.mtimeMs ?? 0

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  // npm's report goes to standard error, which keeps standard output for the tables.
  execSync('npm ci --ignore-scripts --include=dev --no-audit --no-fund', {
    cwd: folder,
    stdio: ['ignore', process.stderr, process.stderr],
  })
}
