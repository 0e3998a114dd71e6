import { type Command, Option } from 'commander'
import { UsageError } from '../shared/exit.js'
import { examples, jsonOption } from '../shared/options.js'
import { addComparingOptions } from '../shared/rules.js'
import type { TraceFlags } from './sources.js'

function parseSeconds(text: string): number {
  if (!(Number(text) > 0)) throw new UsageError('--timeout must be a number of seconds above 0')
  return Number(text)
}

export function addTraceCommand(program: Command): void {
  addComparingOptions(program.command('trace'))
    .description(
      'find the precompile calls in a trace or on a node, explain those that went wrong, and bill them',
    )
    .argument(
      '[source...]',
      "files of callTracer, struct logs, forge or cast; - for standard input, which is the default; or transactions' hashes",
    )
    .option('--rpc <url>', 'the node that traces hashes and blocks (default: $ETH_RPC_URL)')
    .addOption(new Option('--rpc-url <url>', "Foundry's name for --rpc").hideHelp())
    .option('--blocks <range>', 'trace these blocks: N, FIRST..LAST, or FIRST..latest')
    .option('--timeout <seconds>', 'how long the node may stay silent (default: 120)', parseSeconds)
    .option(
      '--compare <rules>',
      'price the calls again by a fork, a chain, "all" chains, or a .json price list; may be repeated',
      (text, earlier: string[] = []) => [...earlier, ...text.split(',')],
    )
    .option('--bill', 'print only the bill, and run no precompile')
    .option('--all', 'also show the calls that went well')
    .option('--html <file>', 'also write the report as a web page')
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples(
        'trace forge-output.txt',
        'trace 0xHASH --rpc http://127.0.0.1:8545 --html report.html',
        'trace --rpc http://127.0.0.1:8545 --blocks 100..200 --bill --compare prague,prices.json',
      ),
    )
    .action(async (sources: string[], flags: TraceFlags) =>
      (await import('./run.js')).runTrace(sources, flags),
    )
}
