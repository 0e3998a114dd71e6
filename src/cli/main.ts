#!/usr/bin/env node
import { runCommand } from './program.js'
import { EXIT_UNUSABLE } from './shared/exit.js'

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as head may close the pipe once it has seen enough.
  if (error.code === 'EPIPE') return
  process.stderr.write(`error: standard output: ${error.message}\n`)
  process.exitCode = EXIT_UNUSABLE
})

await runCommand(process.argv.slice(2))
