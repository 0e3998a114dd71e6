import type { AddressKey } from '../../engine/address.js'
import { applyChange, applyChanges, type Definition, type Definitions } from '../../engine/definition.js'
import { kzgSetupChanges } from '../../engine/engine.js'
import { parseOverrides } from '../../engine/overrides.js'
import type { EngineOptions } from '../../meter/engine.js'
import { callThrough } from '../../meter/meter.js'
import { checkKeys } from '../../support/options.js'
import { type Common, type CommonLike, draftAddresses, isActive, unwrapCommon } from '../common.js'
import {
  checkHook,
  type HostInput,
  type HostOptions,
  type HostResult,
  hostAddress,
  hostResult,
} from '../entries.js'
import { type Conflict, checkCaller, followingArray } from '../follow.js'
import { commonDefinitions, haveSameRules } from './rules.js'

// biome-ignore lint/suspicious/noExplicitAny: no other type is both taken from and given to every version of the host
type HostValue = any

interface PluginInput extends HostInput {
  readonly common: HostValue
  readonly _EVM: HostValue
  readonly _debug?: HostValue
}

/** An entry of the list. The type also admits entries that a user adds from any version of ethereumjs. */
type PluginEntry =
  { address: HostValue } | { address: HostValue; function: (input: PluginInput) => HostValue }

/** The options of `ethereumjsPrecompiles`. */
export interface PluginOptions extends HostOptions, Pick<EngineOptions, 'overrides' | 'kzgSetup' | 'meter'> {}

/**
 * Returns the `customPrecompiles` for an ethereumjs EVM, with rules that follow its Common through each change of
 * fork. Pass the array itself and not a copy, because it is refilled when the fork changes. Entries that you push onto
 * it are kept, and take precedence.
 *
 * @param common The same Common that the EVM is given.
 * @param options An error callback, a meter, overrides, and a KZG setup.
 * @throws {TypeError} If `common` is not a Common, or an option is unknown.
 * @example
 * ```js
 * import { Common, Mainnet } from '@ethereumjs/common'
 * import { createEVM } from '@ethereumjs/evm'
 * import { ethereumjsPrecompiles } from 'evm-precompiles/ethereumjs'
 *
 * const common = new Common({ chain: Mainnet })
 * export const evm = await createEVM({ common, customPrecompiles: ethereumjsPrecompiles(common) })
 * ```
 */
export function ethereumjsPrecompiles(common: CommonLike, options: PluginOptions = {}): PluginEntry[] {
  const followed = unwrapCommon(common)
  checkKeys(options, 'plug-in options', ['overrides', 'kzgSetup', 'meter', 'onError'])
  const { overrides = {}, kzgSetup, meter, onError } = options
  checkHook(onError)
  const ownSetup = kzgSetupChanges(kzgSetup)
  const changes = parseOverrides(overrides)
  const removal = changes.find(({ change }) => change === null)
  if (removal) {
    throw new RangeError(
      `the plug-in cannot remove ${removal.name}: ethereumjs keeps a removed address warm, so its access gas would be wrong`,
    )
  }
  const execute = callThrough(meter)

  // A shallow copy of the EVM calls the same entries with a Common of its own.
  const byCommon = new WeakMap<Common, Definitions>()
  function definitionsFor(caller: Common): Definitions {
    let definitions = byCommon.get(caller)
    if (!definitions) {
      definitions = commonDefinitions(caller)
      applyChanges(definitions, ownSetup)
      for (const { address, name, change } of changes) applyChange(definitions, address, name, change)
      byCommon.set(caller, definitions)
    }
    return definitions
  }

  const conflict: Conflict = (caller) => !haveSameRules(followed, caller) && 'with other precompiles'
  function call(address: AddressKey, input: PluginInput): HostResult {
    checkCaller('ethereumjsPrecompiles', followed, input.common, conflict)
    const definition = definitionsFor(input.common).get(address) as Definition
    return hostResult(definition, input, execute(definition, input.data, input.gasLimit), onError)
  }

  const addresses = [...definitionsFor(followed).keys()]
  const added = new Set(
    changes.filter(({ change }) => change?.price && change.run).map(({ address }) => address),
  )

  // The EVM takes every listed address for a precompile and warms it, whatever the fork.
  return followingArray(followed, (reader) => [
    ...draftAddresses(reader).map((address) => ({ address: hostAddress(address) })),
    ...addresses
      .filter((address) => added.has(address) || isActive(reader, address))
      .map(
        (address): PluginEntry => ({
          address: hostAddress(address),
          function: (input) => call(address, input),
        }),
      ),
  ])
}
