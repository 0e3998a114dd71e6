import { type AddressKey, hexAddress } from '../engine/address.js'
import { CATALOGUE } from '../engine/catalogue.js'
import { assertEngine, type Engine } from '../engine/engine.js'
import { checkKeys } from '../support/options.js'
import { type CommonLike, draftAddresses, unwrapCommon } from './common.js'
import { type HostFunction, type HostOptions, hostFunctions } from './entries.js'
import { FORK_EVENT } from './follow.js'

/** An EVM of ethereumjs 2 to 10, or of a fork. */
export interface HostEvm {
  readonly common: CommonLike
  readonly precompiles: Map<string, unknown>
}

/** An EVM's table of precompiles has its addresses without 0x. */
const tableKey = (key: AddressKey): string => hexAddress(key).slice(2)

/** What the latest call has put into each EVM. */
const installed = /* @__PURE__ */ new WeakMap<HostEvm, ReadonlyMap<AddressKey, HostFunction>>()

/**
 * Replaces the precompiles of an EVM that is already built, such as Remix's. A removed address is cold afterwards. A
 * second call replaces the first engine. A `shallowCopy` of the EVM needs its own call.
 *
 * @param evm An EVM of ethereumjs, or of one of its forks.
 * @param engine The result of `createEngine`.
 * @param options `onError` receives the reason of each failed call.
 * @throws {TypeError} If an argument is not an EVM or an engine, or an option is unknown.
 */
export function installPrecompiles(evm: HostEvm, engine: Engine, options: HostOptions = {}): void {
  if (typeof evm?.precompiles?.set !== 'function') {
    throw new TypeError('evm must be an EVM of ethereumjs; of a VM, give vm.evm')
  }
  assertEngine(engine, 'engine')
  checkKeys(options, 'host options', ['onError'])
  const common = unwrapCommon(evm.common)
  const functions = hostFunctions(engine, options.onError)
  const earlier = installed.get(evm)
  installed.set(evm, functions)

  function install(): void {
    const builtIn = [...CATALOGUE.map(({ address }) => address), ...draftAddresses(common)]
    for (const address of builtIn) evm.precompiles.delete(tableKey(address))
    for (const [address, run] of installed.get(evm) ?? []) evm.precompiles.set(tableKey(address), run)
  }
  for (const address of earlier?.keys() ?? []) evm.precompiles.delete(tableKey(address))
  install()
  // The EVM makes a new table at each change of fork, in a listener that comes before this one.
  if (!earlier) common.events.on(FORK_EVENT, install)
}
