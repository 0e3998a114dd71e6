import type { KzgSetup } from '../../../precompiles/kzg-point-evaluation.js'
import { compressPoint } from '../../../precompiles/wire/compressed-points.js'
import { msm } from '../../core/groups/msm.js'
import { bls12381 } from '../../core/instances.js'
import { kindOf } from '../../support/bytes.js'
import { loadSetupPoints } from './load-setup.js'
import { BuiltInPoints } from './packed-setup.js'
import type { SetupSource } from './setup-file.js'
import { lazyParts, type SetupParts } from './setup-parts.js'

const TAG = 'TrustedSetup'

/** A validated trusted setup. It also serves as an engine's `kzgSetup`. */
export class TrustedSetup implements KzgSetup {
  readonly #parts: SetupParts
  readonly secretG2: Uint8Array

  constructor(source: SetupSource | BuiltInPoints) {
    const points = source instanceof BuiltInPoints ? source : loadSetupPoints(source)
    this.secretG2 = new Uint8Array(points.secretG2)
    this.#parts = lazyParts(points)
  }

  get [Symbol.toStringTag](): string {
    return TAG
  }

  /** The compressed commitment to a polynomial that is given by its values. */
  static commit(setup: TrustedSetup, polynomial: readonly bigint[]): Uint8Array {
    const { lagrange } = TrustedSetup.partsOf(setup)
    const { g1, kernel } = bls12381()
    return kernel.scope(() => compressPoint(g1, msm(g1, lagrange().restore(), polynomial)))
  }

  static partsOf(setup: TrustedSetup): SetupParts {
    if (#parts in Object(setup)) return setup.#parts
    // Its points belong to the kernel of the copy that loaded it.
    if (kindOf(setup) === TAG) {
      throw new TypeError(
        'setup comes from another copy of evm-precompiles, as when one file imports the package and another requires it; load it with the copy that uses it',
      )
    }
    throw new TypeError(
      `setup must be the result of loadTrustedSetup, got ${kindOf(setup)}; evm-precompiles/kzg/mainnet has mainnet's built in`,
    )
  }
}

/**
 * Reads and validates a trusted setup, in any form that c-kzg, the consensus specs, ox or kzg-wasm ship.
 *
 * @param source The content of the file as text or bytes, or a parsed object.
 * @throws {TrustedSetupError} Unless every point is valid and all points derive from one secret.
 */
export function loadTrustedSetup(source: SetupSource): TrustedSetup {
  return new TrustedSetup(source)
}
