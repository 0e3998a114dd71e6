import type { AddressKey } from '../engine/address.js'
import { CATALOGUE } from '../engine/catalogue.js'

/** What we use of a Common, in @ethereumjs/common 4 and 10 and their forks. */
export interface Common {
  readonly events: {
    on(event: 'hardforkChanged', listener: () => void): unknown
    listenerCount(event: 'hardforkChanged'): number
  }
  copy(): Common
  hardfork(): string
  gteHardfork(hardfork: string): boolean
  isActivatedEIP(eip: number): boolean
  /** Takes a name in version 10, and a topic and a name in earlier versions. */
  param(...names: string[]): bigint
}

/** A Common, or Tevm's wrapper around one. `events` is omitted, because its type needs Node's types. */
export type CommonLike = Omit<Common, 'events' | 'copy'> | { readonly ethjsCommon: CommonLike }

export function unwrapCommon(given: CommonLike): Common {
  const common = Object(given).ethjsCommon ?? given
  if (typeof common?.isActivatedEIP !== 'function') {
    throw new TypeError('common must be the Common, from @ethereumjs/common or Tevm, that the EVM is given')
  }
  return common
}

/** Whether it belongs to @ethereumjs/evm 2 or 3, or to a fork of those. */
export function isBeforeVersion10(common: Common): boolean {
  return !('updateParams' in common)
}

/** The EIPs that a Common knows only as part of a fork. */
const FORK_OF_EIP: Readonly<Record<number, string>> = {
  196: 'byzantium',
  197: 'byzantium',
  198: 'byzantium',
  152: 'istanbul',
}

/** Whether the rules of `common` have this precompile of the catalogue. */
export function isActive(common: Common, address: AddressKey): boolean {
  const eip = CATALOGUE.find((precompile) => precompile.address === address)?.eip
  if (eip === undefined) return true
  return eip in FORK_OF_EIP ? common.gteHardfork(FORK_OF_EIP[eip]) : common.isActivatedEIP(eip)
}

export function activeAddresses(common: Common): AddressKey[] {
  return CATALOGUE.map(({ address }) => address).filter((address) => isActive(common, address))
}

/** @ethereumjs/evm 3 has a draft of EIP-2537, which took two addresses more. */
export function draftAddresses(common: Common): AddressKey[] {
  return isBeforeVersion10(common) && common.isActivatedEIP(2537) ? [0x12, 0x13] : []
}
