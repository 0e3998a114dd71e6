// Installs the peers on first use, and again whenever the lock file is newer than what is installed.
import { execSync } from 'node:child_process'
import { statSync } from 'node:fs'

const modified = (path) => statSync(new URL(path, import.meta.url), { throwIfNoEntry: false })?.mtimeMs ?? 0

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  // npm's report goes to standard error, which keeps standard output for the tables.
  execSync('npm ci --ignore-scripts --include=dev --no-audit --no-fund', {
    cwd: new URL('.', import.meta.url),
    stdio: ['ignore', process.stderr, process.stderr],
  })
}
