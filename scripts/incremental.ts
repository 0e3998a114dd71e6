// Skips a build step if its inputs and outputs have the same content as when it last succeeded. File times would
// mislead: a checkout or a rebase touches files without changing them.
import { createHash } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { importedFiles } from './imports.js'

/** All paths are relative to the project's root, and name files or whole folders. */
export interface Step {
  readonly name: string
  /** The arguments for Node. */
  readonly command: readonly string[]
  /** This file and all that it imports are inputs too. A package counts by its package.json. */
  readonly script?: string
  readonly inputs: readonly string[]
  /** They are deleted before the step runs. A file that a later step also lists belongs to that step. */
  readonly outputs: readonly string[]
}

const STATE = 'dist/build-state.json'

function filesAt(root: string, path: string): string[] {
  const stats = statSync(join(root, path), { throwIfNoEntry: false })
  if (!stats) return []
  if (!stats.isDirectory()) return [path]
  return readdirSync(join(root, path)).flatMap((name) => filesAt(root, `${path}/${name}`))
}

function digest(root: string, files: readonly string[]): string {
  const hash = createHash('sha256')
  for (const file of [...new Set(files)].sort()) {
    const content = readFileSync(join(root, file))
    hash.update(`${file}\0${content.length}\0`).update(content)
  }
  return hash.digest('hex')
}

function readState(root: string): Record<string, string> {
  try {
    return { ...JSON.parse(readFileSync(join(root, STATE), 'utf8')) }
  } catch {
    // Without a readable record, every step runs.
    return {}
  }
}

/** Calls `run` for each step that is out of date, in order. `run` must not return if the step fails. */
export function runChangedSteps(root: string, steps: readonly Step[], run: (step: Step) => void): void {
  const state = readState(root)
  const expand = (paths: readonly string[]): string[] => paths.flatMap((path) => filesAt(root, path))

  for (const [index, step] of steps.entries()) {
    const ownOutputs = (): string[] => {
      const ofLaterSteps = new Set(expand(steps.slice(index + 1).flatMap(({ outputs }) => outputs)))
      return expand(step.outputs).filter((file) => !ofLaterSteps.has(file))
    }
    // The inputs are read first, so that an edit made while the step runs is noticed next time.
    const inputs = digest(
      root,
      expand([...step.inputs, ...(step.script ? importedFiles(root, step.script) : [])]),
    )
    const fingerprint = (): string => [...step.command, inputs, digest(root, ownOutputs())].join(' ')
    if (state[step.name] === fingerprint()) continue

    for (const file of ownOutputs()) rmSync(join(root, file))
    run(step)
    state[step.name] = fingerprint()
    mkdirSync(dirname(join(root, STATE)), { recursive: true })
    writeFileSync(join(root, STATE), JSON.stringify(state, null, 2))
  }
}
