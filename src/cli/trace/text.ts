import { shortAddress } from '../../engine/address.js'
import { table } from '../../support/table.js'
import { counted, grouped } from '../../support/words.js'
import type { Explanation } from '../../tools/explain/explain.js'
import { statementsOf } from '../../tools/explain/view.js'
import { isFinding } from '../../tools/traces/judge.js'
import type { Cost, TracedCall, TraceReport } from '../../tools/traces/report.js'
import {
  costRows,
  emptyAccountText,
  failedCallText,
  frameText,
  gasText,
  originText,
  summaryText,
  whatHappened,
} from '../../tools/traces/wording.js'
import { explanationLines, statementLines } from '../shared/explanation-text.js'
import { paint, printable } from '../shared/terminal.js'

/** Five pairs. A longer input is left to `explain`. */
const MAX_FIELDS = 30
const MAX_CALLERS = 20

const indented = (line: string): string => line && `  ${line}`

function explained(call: TracedCall, withFields: boolean): string[] {
  if (call.problem === 'no-precompile') return [printable(emptyAccountText(call))]
  if (!call.fields) return []
  const explanation = call as Explanation
  return withFields && call.fields.length <= MAX_FIELDS
    ? explanationLines(explanation).slice(1)
    : statementLines(statementsOf(explanation))
}

export function callLines(call: TracedCall, withFields: boolean): string[] {
  const { precompile, address, problem, path, differences, caller } = call
  const colour = problem === 'failed' ? 'red' : isFinding(call) ? 'yellow' : 'green'
  const steps = path.length
    ? path.map((frame, i) => `${i ? '  >' : 'via'} ${frameText(frame)}`)
    : [`from ${caller}`]
  const place = [originText(call) && `in ${originText(call)}`, ...steps, gasText(call)].filter(Boolean)
  const body = [
    ...place.map(printable),
    ...explained(call, withFields && problem !== undefined),
    ...differences.map(({ message }) => `${paint('yellow', 'Differs')}: ${printable(message)}`),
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

/** All that follows the calls. */
export function reportLines(report: TraceReport): string[] {
  const notes = report.notes.map(({ code, message }) => {
    const advice = code === 'other-rules' ? '; choose with --fork or --chain' : ''
    const isWarning = code === 'untraced' || code === 'maybe-omitted'
    return `${paint('yellow', isWarning ? 'Warning' : 'Note')}: ${printable(message)}${advice}`
  })
  return [...billLines(report), printable(summaryText(report)), ...notes]
}
