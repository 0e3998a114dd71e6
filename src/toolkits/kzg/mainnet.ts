import { packed } from '#mainnet-setup'
import { lazy } from '../../support/lazy.js'
import { createKzg as createKzgWith, type Kzg } from './kzg-object.js'
import { BuiltInPoints } from './packed-setup.js'
import { TrustedSetup } from './setup.js'

export type { Kzg }

/** Returns the built-in setup from Ethereum's KZG ceremony, for the functions of `evm-precompiles/kzg`. */
export const mainnetSetup: () => TrustedSetup = /* @__PURE__ */ lazy(
  () => new TrustedSetup(new BuiltInPoints(packed)),
)

/**
 * Creates the `kzg` object of ethereumjs, viem, ethers and ox (EIP-4844 and EIP-7594) with mainnet's setup. All such
 * objects share the setup, whose parts are prepared on first use.
 *
 * @throws {TypeError} If it is given an argument.
 * @example
 * ```js
 * import { createKzg } from 'evm-precompiles/kzg/mainnet'
 *
 * console.log(createKzg().blobToKzgCommitment(new Uint8Array(131_072)).length) // 48
 * ```
 */
export function createKzg(): Kzg
export function createKzg(...given: unknown[]): Kzg {
  if (given[0] !== undefined) {
    throw new TypeError(
      "this createKzg has mainnet's setup built in; the one in evm-precompiles/kzg takes a setup",
    )
  }
  return createKzgWith(mainnetSetup())
}
