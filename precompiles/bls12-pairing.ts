import { BLS12_G1, BLS12_G2, bls12Codecs, G1_BYTES, G2_BYTES } from './wire/bls12.js'
import { checkPairing } from './wire/curve-operations.js'
import type { Description } from './wire/description.js'
import { requireItems } from './wire/input.js'
import { VERDICT } from './wire/layout.js'
import { wholeItems } from './wire/price.js'

const PAIR_BYTES = G1_BYTES + G2_BYTES

/**
 * BLS12_PAIRING_CHECK (0x0f, EIP-2537) checks whether a product of pairings is one. It charges no gas.
 *
 * @param input One or more pairs of 384 bytes, each a point of G1 and a point of G2.
 * @returns The word 1 if the product is one, and otherwise the word 0.
 * @throws {PrecompileError} If the length or padding is wrong, a coordinate is out of range, or a point is not on the
 * curve or not in the subgroup.
 */
export function bls12Pairing(input: Uint8Array): Uint8Array {
  const pairs = requireItems(input, PAIR_BYTES, 1)
  return checkPairing(bls12Codecs(), input, pairs)
}

export const BLS12_PAIRING = {
  name: 'bls12Pairing',
  standardName: 'BLS12_PAIRING_CHECK',
  vectorFiles: [
    'blsPairing',
    'pairing_check_bls',
    'blsPairingCheck',
    'invalid_pairing',
    'invalid_subgroup_for_pairing',
  ],
  address: 0x0f,
  eip: 2537,
  input: {
    item: 'pair',
    parts: [
      { name: 'G1 point', key: 'g1', format: BLS12_G1 },
      { name: 'G2 point', key: 'g2', format: BLS12_G2 },
    ],
  },
  output: VERDICT,
  count: (input: Uint8Array): number => wholeItems(input, PAIR_BYTES),
  run: bls12Pairing,
} as const satisfies Description
