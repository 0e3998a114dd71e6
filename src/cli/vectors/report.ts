import { backend } from '../../core/kernel/wasm-loader.js'
import { hexAddress, shortAddress } from '../../engine/address.js'
import { CATALOGUE, type Precompile } from '../../engine/catalogue.js'
import { rulesName } from '../../engine/chains/choose.js'
import { FORKS, type Fork } from '../../engine/forks.js'
import { toHex } from '../../support/hex.js'
import { table } from '../../support/table.js'
import { counted, listed } from '../../support/words.js'
import { type GasDifference, gasDifferences } from '../../tools/vectors/gas-differences.js'
import type { VectorCase } from '../../tools/vectors/read.js'
import { type CaseResult, type Counts, countResults } from '../../tools/vectors/run.js'
import type { SkippedCase } from '../../tools/vectors/target.js'
import { paint, printable } from '../shared/terminal.js'
import { type NotRun, OTHER_KIND } from './files.js'

/** Everything that a run has to report. */
export interface Findings {
  readonly results: readonly CaseResult[]
  readonly skipped: readonly SkippedCase[]
  readonly notRun: readonly NotRun[]
  /** Set unless the cases ran on this package's engine: a sentence that says what they ran on. */
  readonly target?: string
}

const MAX_FORKS_LISTED = 8
const MAX_OTHER_FILES_LISTED = 10

function byPrecompile(results: readonly CaseResult[]): (Precompile & { forks: string[]; counts: Counts })[] {
  return CATALOGUE.flatMap((entry) => {
    const own = results.filter((result) => result.case.precompile === entry.name)
    const forks = [...new Set(own.map((result) => rulesName(result.case)))]
    return own.length ? [{ ...entry, forks, counts: countResults(own) }] : []
  })
}

function identityOf({ file, position, name, precompile, chain, fork }: VectorCase): object {
  return { file, position, name, precompile, chain: typeof chain === 'object' ? chain.name : chain, fork }
}

export function reportJson({ results, skipped, notRun, target }: Findings): object {
  return {
    ...(target ? { target } : { backend: backend() }),
    ...countResults(results),
    ...(target && { skipped: skipped.length }),
    precompiles: byPrecompile(results).map(({ name, address, forks, counts }) => ({
      precompile: name,
      address: hexAddress(address),
      forks,
      ...counts,
    })),
    mismatches: results
      .filter(({ passed }) => !passed)
      .map(({ case: vector, mismatch }) => ({
        ...identityOf(vector),
        mismatch,
        ...(target && { input: toHex(vector.input) }),
      })),
    ...(target && {
      skippedCases: skipped.map((each) => ({ ...identityOf(each.case), reason: each.reason })),
    }),
    gasDifferences: gasDifferences(results).map(({ results: own, ...difference }) => ({
      ...difference,
      files: filesOf(own),
      cases: own.length,
    })),
    notRun,
  }
}

/** Another EVM is not expected to say why a call failed. */
function caveats({ reasonUnchecked, gasUnchecked, outputUnchecked }: Counts, { target }: Findings): string {
  const notes = []
  if (reasonUnchecked && !target)
    notes.push(`${reasonUnchecked} with an unknown error wording, reason not compared`)
  if (gasUnchecked) notes.push(`${gasUnchecked} without Gas, gas not compared`)
  if (outputUnchecked) notes.push(`${outputUnchecked} without an answer, output not compared`)
  return notes.length ? ` (${notes.join('; ')})` : ''
}

function precompileLines(findings: Findings): string[] {
  const groups = byPrecompile(findings.results)
  const rows = groups.map(({ address, name, forks, counts }) => [
    counts.failed ? 'FAIL' : 'ok',
    shortAddress(address),
    name,
    `${counts.passed}/${counts.passed + counts.failed}`,
    printable(forks.length > MAX_FORKS_LISTED ? counted(forks.length, 'fork') : forks.join(', ')) +
      caveats(counts, findings),
  ])
  return table(rows, 'lllrl').map((line, i) =>
    line.replace(/^\w+/, (verdict) => paint(groups[i].counts.failed ? 'red' : 'green', verdict)),
  )
}

function filesOf(results: readonly CaseResult[]): string[] {
  return [...new Set(results.map((result) => result.case.file))]
}

function mismatchLine({ case: vector, mismatch }: CaseResult): string {
  return `${vector.file}: case ${vector.position} "${vector.name}" (${rulesName(vector)}): ${mismatch}`
}

/** Each run of forks that follow one another as "first to last". */
function forkRanges(forks: readonly string[]): string[] {
  const ranges: string[][] = []
  for (const fork of forks) {
    const { after } = (FORKS as Record<string, Fork>)[fork] ?? {}
    const last = ranges.at(-1)
    if (last && last.at(-1) === after) last.push(fork)
    else ranges.push([fork])
  }
  return ranges.map((range) => (range.length > 1 ? `${range[0]} to ${range.at(-1)}` : range[0]))
}

function gasLines({ precompile, rules, chargedBy, results }: GasDifference): string[] {
  const files = filesOf(results)
  const where = files.length > 1 ? counted(files.length, 'file') : files[0]
  const verdict = chargedBy.length
    ? `The stated gas is what is charged in ${forkRanges(chargedBy).join(', and in ')}.`
    : 'No known fork charges the stated gas.'
  return [
    `${where}: only gas differs from ${rules} in ${counted(results.length, 'case')} of ${precompile}; the outputs were right. ${verdict}`,
    `  The first is ${mismatchLine(results[0])}`,
  ]
}

/** A source tree has many files of other kinds, so those share a line. */
export function notRunLines(notRun: readonly NotRun[]): string[] {
  const others = notRun.filter(({ reason }) => reason === OTHER_KIND).map(({ file }) => file)
  const more = others.length - MAX_OTHER_FILES_LISTED
  const shown = more > 0 ? [...others.slice(0, MAX_OTHER_FILES_LISTED), `${more} more`] : others
  return [
    ...notRun.filter(({ reason }) => reason !== OTHER_KIND),
    ...(others.length ? [{ file: listed(shown), reason: OTHER_KIND }] : []),
  ].map(({ file, reason }) => `not run: ${file}: ${reason}`)
}

/** Returns one line for each reason, with the precompiles that it applies to. */
export function skippedLines(skipped: readonly SkippedCase[]): string[] {
  return [...new Set(skipped.map(({ reason }) => reason))].map((reason) => {
    const own = skipped.filter((each) => each.reason === reason)
    const precompiles = [...new Set(own.map((each) => each.case.precompile))]
    return `skipped ${counted(own.length, 'case')} of ${listed(precompiles)}: ${reason}`
  })
}

function totalLine(findings: Findings): string {
  const counts = countResults(findings.results)
  const { passed, failed } = counts
  const skipped = findings.skipped.length
  const total = counted(passed + failed + skipped, 'case')
  return `${total}: ${passed} passed${caveats(counts, findings)}, ${failed} failed${skipped ? `, ${skipped} skipped` : ''}`
}

const OTHER_RULES_ADVICE =
  'What differs under these rules was not tested. "evm-precompiles generate" with the same --chain or --fork makes cases for it.'

/** `details` are further paragraphs about the mismatches. */
export function reportLines(findings: Findings, details: readonly string[][]): string[] {
  const { results, skipped, notRun, target } = findings
  const differences = gasDifferences(results)
  const summedUp = new Set(differences.flatMap((difference) => difference.results))
  const mismatches = results.filter((result) => !result.passed && !summedUp.has(result))
  const advice = skipped.some(({ isForOtherRules }) => isForOtherRules) ? [OTHER_RULES_ADVICE] : []
  const paragraphs = [
    target ? [printable(target)] : [],
    precompileLines(findings),
    mismatches.map(mismatchLine).map(printable),
    differences.flatMap(gasLines).map(printable),
    ...details,
    [...skippedLines(skipped), ...advice, ...notRunLines(notRun)].map((line) =>
      paint('yellow', printable(line)),
    ),
    [totalLine(findings)],
  ]
  return paragraphs.flatMap((lines) => (lines.length ? ['', ...lines] : [])).slice(1)
}
