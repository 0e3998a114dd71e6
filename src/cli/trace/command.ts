import type { Command } from 'commander'
import { examples, jsonOption } from '../shared/options.js'
import { addRpcOptions } from '../shared/rpc.js'
import { addComparingOptions, compareOption } from '../shared/rules.js'
import type { TraceFlags } from './sources.js'

export function addTraceCommand(program: Command): void {
  const command = addComparingOptions(program.command('trace'))
  addRpcOptions(command, 'the node that traces hashes and blocks (default: $ETH_RPC_URL)')
    .description(
      'find the precompile calls in a trace or on a node, explain those that went wrong, and bill them',
    )
    .argument(
      '[source...]',
      "files of callTracer, struct logs, forge or cast; - for standard input, which is the default; or transactions' hashes",
    )
    .option('--blocks <range>', 'trace these blocks: N, FIRST..LAST, or FIRST..latest')
    .addOption(compareOption())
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
