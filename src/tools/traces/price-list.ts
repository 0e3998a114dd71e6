import type { ChainFork, Departures, Terms, Whole } from '../../engine/chains/chain.js'
import { checkDepartures } from '../../engine/chains/check-chain.js'
import { findChain } from '../../engine/chains/choose.js'
import { applyDepartures } from '../../engine/chains/departures.js'
import { buildEngine, type Engine } from '../../engine/engine.js'
import { DEFAULT_FORK, forkDefinitions } from '../../engine/forks.js'
import { findPrecompile } from '../../engine/lookup.js'
import { kindOf } from '../../support/bytes.js'
import { checkRecord } from '../../support/options.js'
import type { Rules } from './judge.js'

/** By any name or the address of a precompile. A bare number is for one whose price is flat. */
export type PriceList = Readonly<Record<string, Terms | Whole | 'absent' | 'failing'>>

/** Our own JSON gives gas as decimal text, so a price may be copied from it. */
function withNumbers(terms: unknown): unknown {
  if (typeof terms === 'string') return /^\d+$/.test(terms) ? BigInt(terms) : terms
  if (kindOf(terms) !== 'Object') return terms
  return Object.fromEntries(
    Object.entries(terms as object).map(([key, value]) => [
      key,
      key.startsWith('gas') ? withNumbers(value) : value,
    ]),
  )
}

/** `what` names the list in an error. */
export function departuresOf(list: PriceList, what: string): Departures {
  checkRecord(list, what)
  const departures: Record<string, unknown> = {}
  for (const [key, given] of Object.entries(list)) {
    const terms = withNumbers(given)
    const { name, count } = findPrecompile(key)
    if (name in departures) throw new RangeError(`${what} names ${name} twice`)
    if (typeof terms === 'string' && terms !== 'absent' && terms !== 'failing')
      throw new TypeError(
        `${what}, ${name} must be a whole number, "absent", "failing" or an object such as { gas }, got ${JSON.stringify(terms)}`,
      )
    const isBare = typeof terms === 'number' || typeof terms === 'bigint'
    if (isBare && count)
      throw new RangeError(
        `${what}: the price of ${name} grows with its input; give { "gas": …, "gasEach": … }`,
      )
    departures[name] = isBare ? { gas: terms } : terms
  }
  checkDepartures(departures, what)
  // Terms that do not suit their precompile suit it in no fork.
  applyDepartures(forkDefinitions(DEFAULT_FORK), departures, what)
  return departures
}

/** The rules in force, with the list as one more fork. */
export function withPrices({ choice, engine }: Rules, precompiles: Departures, name: string): Engine {
  const forks: readonly ChainFork[] =
    choice.chain === undefined ? [{ name: engine.fork, base: engine.fork }] : findChain(choice.chain).forks
  const past = forks.slice(0, forks.findIndex((fork) => fork.name === engine.fork) + 1)
  const fork = 'your price list'
  return buildEngine({ chain: { name, forks: [...past, { name: fork, precompiles }] }, fork })
}
