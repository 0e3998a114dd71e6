import type { AddressLike } from '../../engine/address.js'
import type { Engine } from '../../engine/engine.js'
import { priceChange } from '../../support/percent.js'
import { table } from '../../support/table.js'
import type { Column } from './rules.js'
import { paint, printable } from './terminal.js'

/** What some calls would cost under one set of rules, found without running them. */
export interface Quote {
  /** Null where a precompile is absent. */
  readonly gas: bigint | null
  /** It is set if the calls cannot be made. */
  readonly obstacle?: 'absent' | 'failing' | 'capped'
  readonly reason?: string
}

export interface PricedCall {
  readonly precompile: string
  readonly address: AddressLike
  readonly input: Uint8Array
}

export function quote(engine: Engine, calls: readonly PricedCall[]): Quote {
  const absent = calls.find(({ address }) => !engine.has(address))
  if (absent)
    return {
      gas: null,
      obstacle: 'absent',
      reason: `the address of ${absent.precompile} is an ordinary account`,
    }
  const gas = calls.reduce((sum, { address, input }) => sum + engine.gas(address, input), 0n)
  const refusal = calls.map(({ address, input }) => engine.refusal(address, input)).find(Boolean)
  if (!refusal) return { gas }
  return { gas, obstacle: refusal.code === 'disabled' ? 'failing' : 'capped', reason: refusal.message }
}

/** Keys the values by their columns, for `--json`. */
export function byLabel<T>(columns: readonly Column[], values: readonly T[]): Record<string, T> {
  return Object.fromEntries(columns.map(({ label }, i) => [label, values[i]]))
}

/** A line for each column, with its change from the first that has a price. */
export function quoteLines(columns: readonly Column[], quotes: readonly Quote[]): string[] {
  const reference = quotes.find(({ obstacle }) => !obstacle)?.gas ?? 0n
  const rows = quotes.map(({ gas, obstacle, reason = '' }, i) => [
    printable(columns[i].engine.chain ?? ''),
    printable(columns[i].engine.fork),
    obstacle ?? String(gas),
    obstacle ? '' : priceChange(reference, gas ?? 0n),
    reason,
  ])
  const [heading, ...lines] = table([['chain', 'fork', 'gas', 'change', ''], ...rows], 'llrrl')
  return [heading, ...lines.map((line, i) => (quotes[i].obstacle ? paint('red', line) : line))]
}
