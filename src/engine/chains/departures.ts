import { CATALOGUE, type Precompile } from '../catalogue.js'
import { applyChange, type Change, type Definition, type Definitions } from '../definition.js'
import { forkDefinitions, type StandardFork, standardFork } from '../forks.js'
import type { ChainFork, Departures, Terms } from './chain.js'

/** A record that adds a precompile gets it as this fork has it. Stored records rely on that, so it never moves. */
const ADDED_LIKE: StandardFork = 'osaka'

function changeOf(
  { name, checkDeclaredSizes }: Precompile,
  { tariff }: Definition,
  terms: Terms,
  what: string,
): Change {
  const { gas, gasEach, maxInputBytes, maxOperandBytes } = terms
  if ((gas ?? gasEach) !== undefined && !tariff) {
    throw new RangeError(`${what}: the price of ${name} is a formula; choose one with like`)
  }
  if (gasEach !== undefined && !tariff?.count)
    throw new RangeError(`${what}: ${name} has one flat price; give gas, not gasEach`)
  if (maxOperandBytes !== undefined && !checkDeclaredSizes)
    throw new RangeError(`${what}: ${name} declares no lengths; give maxInputBytes`)
  return {
    price: tariff && { base: BigInt(gas ?? tariff.base ?? 0), each: BigInt(gasEach ?? tariff.each ?? 0) },
    maxInputBytes,
    checkDeclaredSizes:
      maxOperandBytes === undefined ? undefined : (input) => checkDeclaredSizes?.(input, maxOperandBytes),
  }
}

/** The departures must have been checked. `what` names them in an error. */
export function applyDepartures(definitions: Definitions, departures: Departures, what: string): void {
  for (const precompile of CATALOGUE) {
    const { name, address } = precompile
    const terms = departures[name]
    if (terms === undefined) continue
    if (terms === 'absent') {
      definitions.delete(address)
      continue
    }
    const stated = terms === 'failing' ? undefined : terms.like
    const like = stated ?? (definitions.has(address) ? undefined : ADDED_LIKE)
    if (like !== undefined) {
      const model = forkDefinitions(standardFork(like) as StandardFork).get(address)
      if (!model) throw new RangeError(`${what}: ${like} has no ${name}`)
      definitions.set(address, model)
    }
    const before = definitions.get(address) as Definition
    applyChange(
      definitions,
      address,
      name,
      terms === 'failing' ? { disabled: true } : changeOf(precompile, before, terms, what),
    )
  }
}

/** The table after these forks of a checked record, of which the first has a base. */
export function definitionsAfter(forks: readonly ChainFork[], chain: string): Definitions {
  const start = forks.findLastIndex(({ base }) => base !== undefined)
  const definitions = forkDefinitions(standardFork(forks[start].base as string) as StandardFork)
  for (const { name, precompiles = {} } of forks.slice(start))
    applyDepartures(definitions, precompiles, `chain ${chain}, fork ${name}`)
  return definitions
}
