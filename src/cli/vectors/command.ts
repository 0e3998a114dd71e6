import type { Command } from 'commander'
import type { PrecompileName } from '../../engine/catalogue.js'
import { findPrecompile } from '../../engine/lookup.js'
import { runVectors } from '../../tools/vectors/run.js'
import { blameUser, markFailed, UsageError } from '../shared/exit.js'
import { packagePath } from '../shared/files.js'
import { examples, jsonOption } from '../shared/options.js'
import { Outputs } from '../shared/output.js'
import { addRuleOptions, type RuleOptions, readChoice } from '../shared/rules.js'
import { print, printJson, showProgress } from '../shared/terminal.js'
import { loadVectors } from './files.js'
import { JUNIT_REPORT, junitXml } from './junit.js'
import { notRunLines, reportJson, reportLines } from './report.js'

interface Options extends RuleOptions {
  readonly precompile?: PrecompileName
  readonly junit?: string
  readonly json?: boolean
}

export function addVectorsCommand(program: Command): void {
  addRuleOptions(program.command('vectors'), 'of cases that name none')
    .description('run test vectors, comparing output, gas and the reason of each failure')
    .argument(
      '[path...]',
      "JSON or CSV files, folders, or - for standard input (default: the package's own vectors)",
    )
    .option(
      '--precompile <name>',
      'the precompile of a file whose name tells nothing',
      (which) => blameUser(() => findPrecompile(which)).name,
    )
    .option('--junit <file>', 'also write the results as JUnit XML')
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples(
        'vectors',
        'vectors go-ethereum/core/vm/testdata/precompiles --junit results.xml',
        'vectors my-cases.json --precompile modexp --fork berlin',
      ),
    )
    .action(vectors)
}

async function vectors(given: string[], options: Options): Promise<void> {
  const paths = given.length ? given : [packagePath('eip-vectors', 'edge')]
  const { cases, notRun } = await loadVectors(paths, {
    ...(await readChoice(options)),
    precompile: options.precompile,
  })
  if (cases.length === 0)
    throw new UsageError([`no cases found in ${paths.join(', ')}`, ...notRunLines(notRun)].join('; '))
  const inputs = new Set([...paths, ...cases.map(({ file }) => file), options.chain])
  const writeJunit = await new Outputs([...inputs]).claim(options.junit, JUNIT_REPORT)
  let done = 0
  const { results, failed } = await runVectors(cases, {
    onResult: (result) => showProgress(`${++done}/${cases.length} ${result.case.precompile}`),
  })
  showProgress()
  if (failed) markFailed()
  if (options.json) printJson(reportJson(results, notRun))
  else print(reportLines(results, notRun).join('\n'))
  await writeJunit?.(junitXml(results))
}
