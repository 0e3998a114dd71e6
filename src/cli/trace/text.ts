import { shortAddress } from '../../engine/address.js'
import type { Cell } from '../../support/csv.js'
import { table } from '../../support/table.js'
import { counted, grouped } from '../../support/words.js'
import { isFinding } from '../../tools/traces/judge.js'
import type { Cost, TracedCall, TraceReport } from '../../tools/traces/report.js'
import {
  callStatements,
  costRows,
  failedCallText,
  frameText,
  gasText,
  isWarning,
  originText,
  summaryText,
  whatHappened,
} from '../../tools/traces/wording.js'
import { fieldLines, statementLines } from '../shared/explanation-text.js'
import { paint, printable } from '../shared/terminal.js'

const MAX_CALLERS = 20

const indented = (line: string): string => line && `  ${line}`

export function callLines(call: TracedCall, withFields: boolean): string[] {
  const { precompile, address, problem, path, caller, fields } = call
  const colour = problem === 'failed' ? 'red' : isFinding(call) ? 'yellow' : 'green'
  const steps = path.length
    ? path.map((frame, i) => `${i ? '  >' : 'via'} ${frameText(frame)}`)
    : [`from ${caller}`]
  const place = [originText(call) && `in ${originText(call)}`, ...steps, gasText(call)].filter(Boolean)
  const isDecoded = problem ? problem !== 'no-precompile' : call.isLastBeforeRevert || call.hints?.length
  const body = [
    ...place.map(printable),
    ...(withFields && isDecoded && fields ? fieldLines(fields) : []),
    ...statementLines(callStatements(call)),
  ]
  return [
    `${paint('bold', `${precompile} (${shortAddress(Number(address))})`)} ${paint(colour, whatHappened(call))}`,
    ...body.map(indented),
    '',
  ]
}

function costLines(heading: string, costs: readonly (readonly [string, Cost])[]): string[] {
  const rows = costRows(heading, costs).map((row) => row.map(printable))
  const [head, ...lines] = table(rows, 'l'.padEnd(rows[0].length, 'r'))
  return [paint('bold', head), ...lines]
}

function billLines({ bill: { precompiles, callers, total, wouldFail, allGas } }: TraceReport): string[] {
  if (total.calls === 0) return []
  const more = callers.length - MAX_CALLERS
  return [
    ...costLines('precompile', [...precompiles.map((cost) => [cost.name, cost] as const), ['total', total]]),
    '',
    ...costLines(
      'calling contract',
      callers.slice(0, MAX_CALLERS).map((cost) => [cost.caller, cost]),
    ),
    ...(more > 0 ? [`and ${counted(more, 'more contract')}, which --json lists`] : []),
    '',
    ...(wouldFail.length
      ? [
          paint('bold', 'Calls that would no longer succeed'),
          ...wouldFail.map((one) => indented(printable(failedCallText(one)))),
          '',
        ]
      : []),
    allGas === null
      ? 'The trace does not show all gas, so there are no shares.'
      : `Shares are of ${grouped(allGas)} gas.`,
  ]
}

/** The bill as one table, with a row for each precompile, the total, and each calling contract. */
export function billCells({ bill: { precompiles, total, callers } }: TraceReport): Cell[][] {
  const labels = Object.keys(total.repriced)
  const row = (
    group: string,
    name: string,
    { calls, failures, gasCharged, gasBurnt, share, repriced }: Cost,
  ): Cell[] => [
    ...[group, name, calls, failures, gasCharged, gasBurnt, share],
    ...labels.flatMap((label) => [repriced[label]?.gasCharged, repriced[label]?.wouldFail]),
  ]
  return [
    [
      'group',
      'name',
      'calls',
      'failures',
      'gas_charged',
      'gas_burnt',
      'share',
      ...labels.flatMap((label) => [`price_${label}`, `would_fail_${label}`]),
    ],
    ...precompiles.map((cost) => row('precompile', cost.name, cost)),
    row('total', 'total', total),
    ...callers.map((cost) => row('caller', cost.caller, cost)),
  ]
}

export function noteLines({ notes }: TraceReport): string[] {
  return notes.map((note) => {
    const { code, message } = note
    const advice = code === 'other-rules' ? '; choose with --fork or --chain' : ''
    return `${paint('yellow', isWarning(note) ? 'Warning' : 'Note')}: ${printable(message)}${advice}`
  })
}

/** Returns the bill, the summary and the notes. */
export function reportLines(report: TraceReport): string[] {
  return [...billLines(report), printable(summaryText(report)), ...noteLines(report)]
}
