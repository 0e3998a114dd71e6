import { P256_VERIFY } from '../../precompiles/p256-verify.js'
import { type AddressKey, shortAddress } from '../engine/address.js'
import { CATALOGUE } from '../engine/catalogue.js'
import { assertEngine, type Engine } from '../engine/engine.js'
import { checkKeys } from '../support/options.js'
import {
  activeAddresses,
  type Common,
  type CommonLike,
  draftAddresses,
  isBeforeVersion10,
  unwrapCommon,
} from './common.js'
import { type Entry, type HostOptions, hostAddress, hostFunctions } from './entries.js'
import { type Conflict, checkCaller, followingArray } from './follow.js'

/** The options of `customPrecompiles`. */
export interface CustomPrecompilesOptions extends HostOptions {
  /**
   * The EVM's Common. Give it whenever the engine lacks one of Osaka's precompiles. Without it, the adapter cannot
   * know the fork, so it removes every built-in that the engine lacks, and the EVM treats a removed address as warm.
   */
  readonly common?: CommonLike
}

/** For the option of this name in @ethereumjs/evm 2 to 10, its forks and Tevm: the engine's precompiles, and no others. */
export function customPrecompiles(engine: Engine, options: CustomPrecompilesOptions = {}): Entry[] {
  assertEngine(engine, 'engine')
  checkKeys(options, 'host options', ['common', 'onError'])
  const functions = hostFunctions(engine, options.onError)
  const lacking = (builtIn: readonly AddressKey[]): AddressKey[] =>
    builtIn.filter((address) => !engine.has(address))
  const entriesFor = (builtIn: readonly AddressKey[]): Entry[] => [
    ...[...functions].map(([address, run]) => ({ address: hostAddress(address), function: run })),
    ...lacking(builtIn).map((address) => ({ address: hostAddress(address) })),
  ]

  // A host tells its list nothing before the first call, which may already go to a precompile that must be gone.
  if (options.common === undefined) return entriesFor(CATALOGUE.map(({ address }) => address))

  const common = unwrapCommon(options.common)
  // Tevm 1.0 adds P256VERIFY in every fork.
  const always = common !== options.common && !isBeforeVersion10(common) ? [P256_VERIFY.address] : []
  const builtInOf = (reader: Common): AddressKey[] => [
    ...new Set([...activeAddresses(reader), ...draftAddresses(reader), ...always]),
  ]

  const conflict: Conflict = (caller) => {
    const kept = lacking(builtInOf(caller)).find((address) => !builtInOf(common).includes(address))
    return kept !== undefined && `and keeps its own ${shortAddress(kept)}, which the engine lacks`
  }
  for (const [address, run] of functions) {
    functions.set(address, (input) => {
      checkCaller('customPrecompiles', common, input.common as Common | undefined, conflict)
      return run(input)
    })
  }
  return followingArray(common, (reader) => entriesFor(builtInOf(reader)))
}
