import { BN254_G1, BN254_G2, bn254Codecs, G1_BYTES, G2_BYTES } from './wire/bn254.js'
import { checkPairing } from './wire/curve-operations.js'
import type { Description } from './wire/description.js'
import { requireItems } from './wire/input.js'
import { VERDICT } from './wire/layout.js'
import { wholeItems } from './wire/price.js'

const PAIR_BYTES = G1_BYTES + G2_BYTES

/**
 * BN254_PAIRING (0x08, EIP-197) checks whether a product of pairings is one. It charges no gas.
 *
 * @param input Any number of pairs of 192 bytes, each a point of G1 and a point of G2.
 * @returns The word 1 if the product is one, as it is for empty input, and otherwise the word 0.
 * @throws {PrecompileError} If the length is wrong, a coordinate is out of range, or a point is not in its group.
 * @example
 * ```js
 * import { bn254Pairing } from 'evm-precompiles'
 *
 * console.log(bn254Pairing(new Uint8Array(0))[31]) // 1
 * ```
 */
export function bn254Pairing(input: Uint8Array): Uint8Array {
  const pairs = requireItems(input, PAIR_BYTES, 0)
  return checkPairing(bn254Codecs(), input, pairs)
}

export const BN254_PAIRING = {
  name: 'bn254Pairing',
  standardName: 'BN254_PAIRING',
  aliases: ['ecPairing'],
  vectorFiles: ['bn256Pairing', 'bnPair', 'eip196_pairing'],
  address: 0x08,
  eip: 197,
  input: {
    item: 'pair',
    parts: [
      { name: 'G1 point', key: 'g1', format: BN254_G1 },
      { name: 'G2 point', key: 'g2', format: BN254_G2 },
    ],
  },
  output: VERDICT,
  count: (input: Uint8Array): number => wholeItems(input, PAIR_BYTES),
  run: bn254Pairing,
} as const satisfies Description
