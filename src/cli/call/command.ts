import type { Command } from 'commander'
import { hexAddress } from '../../engine/address.js'
import { toHex } from '../../support/hex.js'
import { addCallArguments, type CallOptions, readCall } from '../shared/call-arguments.js'
import { markFailed } from '../shared/exit.js'
import { examples } from '../shared/options.js'
import { readEngine } from '../shared/rules.js'
import { print, printJson } from '../shared/terminal.js'

export function addCallCommand(program: Command): void {
  addCallArguments(program.command('call'))
    .description('run a precompile on one input and print its output')
    .addHelpText(
      'after',
      examples(
        'call sha256 0x616263',
        'call bn254Add 1 2 1 2',
        'call BN254_PAIRING input.hex --fork byzantium',
        'call 0x0a --json < input.hex',
      ),
    )
    .action(call)
}

async function call(which: string, words: string[], options: CallOptions): Promise<void> {
  const engine = await readEngine(options)
  const { precompile, input } = await readCall(which, words, engine, options)
  const { name, address } = precompile
  const { ok, output, gasUsed, error } = engine.call(address, input, options.gasLimit)
  if (!ok) markFailed()
  if (options.json) {
    const fault = error && {
      code: error.code,
      part: error.part,
      offset: error.offset,
      message: error.message,
    }
    printJson({
      precompile: name,
      address: hexAddress(address),
      chain: engine.chain,
      fork: engine.fork,
      ok,
      output,
      gasUsed,
      error: fault,
    })
  } else if (error) {
    process.stderr.write(`${name} failed with ${error.code}: ${error.message}\n`)
  } else {
    // Standard output holds the output alone, so that one call can feed the next.
    print(toHex(output))
    process.stderr.write(`gas used: ${gasUsed}\n`)
  }
}
