// `npm run build`: runs the steps whose inputs or outputs have changed since they last ran.
import { spawnSync } from 'node:child_process'
import { resolve } from 'node:path'
import { STEPS } from './build-steps.js'
import { runChangedSteps } from './incremental.js'

const root = resolve(import.meta.dirname, '..')

runChangedSteps(root, STEPS, ({ name, command }) => {
  // Standard output belongs to whoever started the build, such as `npm pack --json`.
  console.error(`Building ${name}`)
  const { status, error } = spawnSync(process.execPath, command, { cwd: root, stdio: ['ignore', 2, 2] })
  if (error) throw error
  if (status !== 0) process.exit(status ?? 1)
})
