#!/usr/bin/env node
import { EXIT_UNUSABLE } from './exit.js'
import { runCommand } from './program.js'

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as head may close the pipe once it has seen enough.
  if (error.code === 'EPIPE') return
  process.stderr.write(`error: standard output: ${error.message}\n`)
  process.exitCode = EXIT_UNUSABLE
})

await runCommand(process.argv.slice(2))
