import { packed } from '#mainnet-setup'
import { lazy } from '../../support/lazy.js'
import { createKzg as createKzgWith, type Kzg } from './kzg-object.js'
import { BuiltInPoints } from './packed-setup.js'
import { TrustedSetup } from './setup.js'

export type { Kzg }

/** The setup of Ethereum's KZG ceremony, for the functions of `evm-precompiles/kzg`. */
export const mainnetSetup: () => TrustedSetup = /* @__PURE__ */ lazy(
  () => new TrustedSetup(new BuiltInPoints(packed)),
)

/** EIP-4844 and EIP-7594 on mainnet's setup. All objects share its parts, each prepared on first use. */
export function createKzg(): Kzg
export function createKzg(...given: unknown[]): Kzg {
  if (given[0] !== undefined) {
    throw new TypeError(
      "this createKzg has mainnet's setup built in; the one in evm-precompiles/kzg takes a setup",
    )
  }
  return createKzgWith(mainnetSetup())
}
