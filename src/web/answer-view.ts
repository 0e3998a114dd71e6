import { rulesName } from '../engine/chains/choose.js'
import { counted, grouped } from '../support/words.js'
import type { Explanation } from '../tools/explain/explain.js'
import { titleOf } from '../tools/explain/view.js'
import { isFinding } from '../tools/traces/judge.js'
import type { Bill, Cost, TracedCall } from '../tools/traces/report.js'
import {
  costRows,
  emptyAccountText,
  failedCallText,
  frameText,
  gasText,
  originText,
  summaryText,
  whatHappened,
} from '../tools/traces/wording.js'
import { type Bar, chart } from './chart.js'
import { element, inBatches, message, row, scrollable } from './dom.js'
import { copyable, explanationView } from './explanation-view.js'
import type { Answer, ChainPrice } from './worker.js'

const CALLS_AT_ONCE = 20
const MAX_CALLERS = 20

function callBody(call: TracedCall): HTMLElement {
  const { path, differences, problem, fields, input } = call
  return element(
    'div.body',
    element(
      'ol.path',
      ...path.map((frame) => element('li', element('code', frameText(frame)))),
      element('li', element('code', call.precompile), ` ${gasText(call)}`),
    ),
    ...differences.map((difference) => message('warn', 'Differs:', difference.message)),
    ...(problem === 'no-precompile'
      ? [message('warn', '', emptyAccountText(call))]
      : fields
        ? explanationView(call as Explanation)
        : []),
    element('div', element('h3', 'Recorded input'), copyable('Recorded input', input)),
  )
}

/** Its body is made when it is first opened. */
function callView(call: TracedCall, isOpen: boolean): HTMLElement {
  const tone = call.problem === 'failed' ? 'bad' : isFinding(call) ? 'warn' : 'good'
  const reasons = [call.fault, ...(call.hints ?? []), ...(call.remarks ?? []), ...call.differences]
  const gist = reasons.flatMap((reason) => reason?.message ?? []).join('; ')
  const summary = element(
    'summary',
    element('h2', titleOf(call)),
    ' ',
    element(`span.badge.${tone}`, whatHappened(call)),
    ' ',
    element('span.aside', originText(call)),
    gist && element('span.gist', gist),
  )
  const view = element('details.card', summary, isOpen && callBody(call))
  if (isOpen) view.setAttribute('open', '')
  else view.addEventListener('toggle', () => view.append(callBody(call)), { once: true })
  return view
}

function callList(calls: readonly TracedCall[], opened: number): HTMLElement {
  const list = element('div.advice')
  const more = inBatches(calls, CALLS_AT_ONCE, list, (call, i) => callView(call, i < opened))
  return element('div.advice', list, more)
}

function costTable(heading: string, costs: readonly (readonly [string, Cost])[]): HTMLElement {
  const [head, ...rows] = costRows(heading, costs)
  const table = element(
    'table.costs',
    element('thead', element('tr', ...head.map((cell) => element('th', cell)))),
    element('tbody', ...rows.map(row)),
  )
  return scrollable(`The bill by ${heading}`, element('div.scroll', table))
}

function billView({ precompiles, callers, total, wouldFail, allGas }: Bill): HTMLElement {
  const bars = precompiles.flatMap(({ name, gasCharged, gasBurnt, repriced }): Bar[] => [
    { name, parts: { charged: gasCharged, burnt: gasBurnt }, figure: grouped(gasCharged + gasBurnt) },
    ...Object.entries(gasCharged || !gasBurnt ? repriced : {}).map(([label, cell]) => ({
      name: label,
      parts: { repriced: cell?.gasCharged ?? 0n },
      figure: cell ? grouped(cell.gasCharged) : 'absent',
      isMinor: true,
    })),
  ])
  const key = (kind: string, text: string): HTMLElement => element('span', element(`i.${kind}`), text)
  const isCompared = Object.keys(total.repriced).length > 0
  return element(
    'section.card',
    element('h2', 'The bill'),
    element(
      'p.key.aside',
      key('charged', 'gas charged'),
      key('burnt', 'gas burnt by failed calls'),
      isCompared && key('repriced', 'charged by other rules'),
    ),
    chart(bars),
    costTable('precompile', [...precompiles.map((cost) => [cost.name, cost] as const), ['total', total]]),
    costTable(
      'calling contract',
      callers.slice(0, MAX_CALLERS).map((cost) => [cost.caller, cost]),
    ),
    callers.length > MAX_CALLERS &&
      element('p.aside', `These are the dearest of ${grouped(callers.length)} contracts.`),
    allGas !== null && element('p.aside', `Shares are of ${grouped(allGas)} gas.`),
    ...wouldFail.map((call) => message('warn', 'Would no longer succeed in', failedCallText(call))),
  )
}

function pricesView(prices: readonly ChainPrice[]): HTMLElement {
  const bars = prices.map(({ chain, gas }) =>
    typeof gas === 'bigint'
      ? { name: chain, parts: { charged: gas }, figure: gas >> 64n ? 'beyond any limit' : grouped(gas) }
      : { name: chain, parts: {}, figure: gas },
  )
  return element('section.card', element('h2', 'Its price on each chain'), chart(bars))
}

/** A line for the status, which a screen reader announces, and what goes below it. */
export function answerView(answer: Answer): {
  readonly status: string
  readonly parts: readonly (HTMLElement | false)[]
} {
  if ('error' in answer)
    return { status: 'That could not be used.', parts: [message('bad', 'Error:', answer.error)] }
  if ('explanation' in answer) {
    const { explanation, inputBytes, prices } = answer
    const card = element('section.card', element('h2', titleOf(explanation)), ...explanationView(explanation))
    const status = `${counted(inputBytes, 'byte')} for ${grouped(explanation.gas)} gas in ${rulesName(explanation)}: the call ${explanation.outcome === 'rejected' ? 'came back empty' : explanation.outcome}.`
    return { status, parts: [card, pricesView(prices)] }
  }
  const { report, others } = answer
  const parts = [
    ...report.notes.map(({ code, message: text }) =>
      code === 'untraced' || code === 'maybe-omitted'
        ? message('warn', 'Warning:', text)
        : message('plain', '', `Note: ${text}`),
    ),
    report.calls.length > 0 && callList(report.calls, report.calls.length > 3 ? 1 : 3),
    report.bill.total.calls > 0 && billView(report.bill),
    others.length > 0 && element('h2', 'Calls that went well'),
    others.length > 0 && callList(others, 0),
  ]
  return { status: summaryText(report), parts }
}
