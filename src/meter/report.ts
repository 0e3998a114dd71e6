import { type AddressKey, type HexAddress, hexAddress } from '../engine/address.js'
import { assertEngine, type Engine } from '../engine/engine.js'
import { withToJson } from '../support/json.js'
import { type Repricing, repriceCall, sumRepricings } from './repricing.js'
import { addTally, type Tally } from './tally.js'

interface Counters extends Tally {
  inputBytes: number
  milliseconds: number
}

export interface Usage extends Readonly<Counters> {
  /** The cost under each alternative, or `null` if that engine lacks a precompile that was called. */
  readonly repriced: Readonly<Record<string, Repricing | null>>
}

/** The usage that a meter has counted. `JSON.stringify` writes its gas as decimal text. */
export interface MeterReport {
  /** The precompiles that were called, in order of address. */
  readonly precompiles: readonly (Usage & { readonly name: string; readonly address: HexAddress })[]
  readonly total: Usage
}

/** What a meter holds for one address. */
export interface Account {
  readonly address: AddressKey
  readonly name: string
  readonly usage: Counters
  readonly successes: { readonly input: Uint8Array; readonly gasLimit: bigint }[]
}

export function emptyUsage(): Counters {
  return { calls: 0, failures: 0, inputBytes: 0, gasCharged: 0n, gasBurnt: 0n, milliseconds: 0 }
}

export function buildReport(
  accounts: readonly Account[],
  alternatives: Readonly<Record<string, Engine>>,
): MeterReport {
  const columns = Object.entries(alternatives).map(([label, engine]) => {
    assertEngine(engine, `the alternative ${JSON.stringify(label)}`)
    return { label, cells: accounts.map((account) => reprice(account, engine)) }
  })
  const report: MeterReport = {
    precompiles: accounts.map(({ name, address, usage }, row) => ({
      name,
      address: hexAddress(address),
      ...usage,
      repriced: Object.fromEntries(columns.map(({ label, cells }) => [label, cells[row]])),
    })),
    total: {
      ...sumUsage(accounts),
      repriced: Object.fromEntries(columns.map(({ label, cells }) => [label, sumRepricings(cells)])),
    },
  }
  return withToJson(report)
}

function reprice({ address, successes }: Account, engine: Engine): Repricing | null {
  if (!engine.has(address)) return null
  return sumRepricings(successes.map(({ input, gasLimit }) => repriceCall(engine, address, input, gasLimit)))
}

function sumUsage(accounts: readonly Account[]): Counters {
  const total = emptyUsage()
  for (const { usage } of accounts) {
    addTally(total, usage)
    total.inputBytes += usage.inputBytes
    total.milliseconds += usage.milliseconds
  }
  return total
}
