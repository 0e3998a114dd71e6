import { Argument, type Command } from 'commander'
import { CATALOGUE } from '../../engine/catalogue.js'
import { rulesName } from '../../engine/chains/choose.js'
import { requireActive } from '../../engine/engine.js'
import { findPrecompile } from '../../engine/lookup.js'
import { table } from '../../support/table.js'
import { counted } from '../../support/words.js'
import { renderChart } from '../../tools/throughput/chart.js'
import { figure } from '../../tools/throughput/format.js'
import { describeHost } from '../../tools/throughput/host.js'
import {
  isUnsteady,
  type Report,
  reportChart,
  slowestOfEach,
  TRUSTED_SPREAD,
} from '../../tools/throughput/report.js'
import { parseGas } from '../../tools/vectors/case-fields.js'
import { blameUser, UsageError } from '../shared/exit.js'
import { examples, jsonOption, precompileArgument } from '../shared/options.js'
import { type FileKind, Outputs } from '../shared/output.js'
import { addRuleOptions, type RuleOptions, readEngine } from '../shared/rules.js'
import { paint, print, printable, printJson, showProgress } from '../shared/terminal.js'

interface Options extends RuleOptions {
  readonly target: number
  readonly blockGas: string
  readonly time: number
  readonly seed: string
  readonly all?: boolean
  readonly json?: boolean
  readonly svg?: string
}

const CHART: FileKind = {
  name: 'a chart of evm-precompiles',
  pattern: /^<svg [^>]* role="img" font-family="system-ui, Helvetica, Arial, sans-serif"/,
}
const LARGEST_NUMBER = 1_000_000

function positiveNumber(option: string): (text: string) => number {
  return (text) => {
    if (/^\d*\.?\d+$/.test(text) && Number(text) > 0 && Number(text) <= LARGEST_NUMBER) return Number(text)
    throw new UsageError(`${option} must be a number above 0 and up to ${LARGEST_NUMBER}, not "${text}"`)
  }
}

export function addBenchCommand(program: Command): void {
  addRuleOptions(program.command('bench'))
    .description('measure each precompile on typical and worst-case inputs, against its price')
    .addArgument(new Argument('[precompile...]', `${precompileArgument().description}; all by default`))
    .option('--target <mgas>', 'the Mgas/s that a price should allow', positiveNumber('--target'), 30)
    .option('--block-gas <gas>', 'the gas in a block', '60000000')
    .option('--time <ms>', 'how long to time each input', positiveNumber('--time'), 100)
    .option('--seed <text>', 'chooses the random inputs', '1')
    .option('--all', 'list every input, not just the typical ones and the slowest')
    .addOption(jsonOption())
    .option('--svg <file>', 'also draw a chart')
    .addHelpText(
      'after',
      examples('bench', 'bench modexp --fork berlin --all', 'bench --target 100 --svg speed.svg'),
    )
    .action(bench)
}

async function bench(names: string[], options: Options): Promise<void> {
  const writeChart = await new Outputs([options.chain]).claim(options.svg, CHART)
  const engine = await readEngine(options)
  const chosen = names.map((name) => blameUser(() => findPrecompile(name)))
  for (const precompile of chosen) blameUser(() => requireActive(engine, precompile))
  const settings = {
    blockGas: blameUser(() => parseGas(options.blockGas), '--block-gas '),
    targetMgasPerSecond: options.target,
    millisecondsPerInput: options.time,
    seed: options.seed,
  }
  // The inputs are made with a curve library, which no other subcommand should wait for.
  const { benchmark } = await import('../../tools/throughput/benchmark.js')
  const precompiles = (chosen.length > 0 ? chosen : CATALOGUE).map(({ name }) => name)
  const report = await benchmark(engine, precompiles, settings, showProgress)
  showProgress()
  if (report.results.length === 0)
    throw new UsageError(`${rulesName(engine)} refuses every input of ${precompiles.join(', ')}`)
  if (options.json) printJson(report)
  else print(...formatReport(report, options.all === true))
  warnIfUnsteady(report)
  await writeChart?.(renderChart(reportChart(report)))
}

function warnIfUnsteady({ results }: Report): void {
  const unsteady = results.filter(isUnsteady).length
  if (unsteady === 0) return
  process.stderr.write(
    `warning: the turns of ${unsteady} of ${counted(results.length, 'input')} disagree by over ${100 * TRUSTED_SPREAD}%, so do not trust those figures; try an idle machine or a longer --time\n`,
  )
}

function formatReport(report: Report, listAll: boolean): string[] {
  const { results, targetMgasPerSecond: target } = report
  const slowest = slowestOfEach(results)
  const listed = results.filter((result) => listAll || result.kind === 'typical' || slowest.includes(result))
  const cells = listed.map((result) => [
    result.precompile,
    result.input,
    result.gas.toLocaleString('en-US'),
    ...[result.microseconds, result.mgasPerSecond, result.blockSeconds].map(figure),
    result.gasForTarget.toLocaleString('en-US'),
    [slowest.includes(result) && 'slowest', isUnsteady(result) && 'unsteady'].filter(Boolean).join(', '),
  ])
  const heading = ['precompile', 'input', 'gas', 'µs', 'Mgas/s', 'block s', `gas for ${target}`, '']
  const [headingLine, ...lines] = table([heading, ...cells], 'llrrrrrl')
  const below = slowest.filter((result) => result.mgasPerSecond < target).map((result) => result.precompile)
  return [
    `${printable(rulesName(report))}, blocks of ${report.blockGas.toLocaleString('en-US')} gas; ${describeHost(report.host)}`,
    '',
    headingLine,
    ...lines.map((line, i) => (listed[i].mgasPerSecond < target ? paint('yellow', line) : line)),
    '',
    below.length > 0
      ? `Below ${target} Mgas/s on some input: ${below.join(', ')}`
      : `Every input makes ${target} Mgas/s.`,
  ]
}
