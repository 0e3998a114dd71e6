import type { PrecompileName } from '../../engine/catalogue.js'

export type HintCode =
  // How the whole was put together
  | 'other-address'
  | 'selector'
  | 'abi-header'
  | 'abi-encoded'
  | 'wrong-order'
  | 'packed-number'
  | 'padded-number'
  | 'zeros-dropped'
  | 'lengths-missing'
  | 'length-unit'
  // Numbers and points
  | 'little-endian'
  | 'big-endian'
  | 'bit-reversed'
  | 'not-reduced'
  | 'missing-padding'
  | 'padding-on-the-right'
  | 'g2-halves-swapped'
  | 'compressed-point'
  | 'infinity-form'
  | 'wrong-negation'
  | 'missing-negation'
  // Signatures
  | 'der-signature'
  | 'compact-signature'
  | 'signature-split'
  | 'key-prefix'
  | 'hashed-again'
  | 'message-prefix'
  | 'v-is-parity'
  | 'v-is-eip155'
  | 'v-is-safe'
  | 'v-raised-twice'
  | 'v-left-aligned'
  | 'v-last'
  | 'v-missing'
  | 'v-flipped'
  // Point evaluation
  | 'versioned-hash'
  | 'z-is-index'
  | 'z-not-bit-reversed'
  // No mistake of the input's
  | 'chain-cap'
  | 'chain-disabled'
  | 'chain-absent'
  | 'chain-warning'
  // Remarks alone
  | 'cut-off'
  | 'surplus'
  | 'no-pairs'
  | 'other-signer'

/** A likely mistake. */
export interface Hint {
  readonly code: HintCode
  readonly message: string
  /**
   * Where several readings fit: the repaired input of the one that this hint belongs to.
   * Of a remark: what may have been meant.
   */
  readonly input?: Uint8Array
  /** The precompile that the input suits as it is. */
  readonly precompile?: PrecompileName
}
