import { BN254_G1, bn254Codecs, G1_BYTES } from './wire/bn254.js'
import { multiplyPoint } from './wire/curve-operations.js'
import type { Description } from './wire/description.js'
import { padded, WORD_BYTES } from './wire/input.js'
import { WORD } from './wire/layout.js'

/**
 * BN254_MUL (0x07, EIP-196) multiplies a point of G1 by any 256-bit scalar. It charges no gas.
 *
 * @param input A point of 64 bytes and a word. Missing bytes count as zeros, and further bytes are ignored.
 * @returns The product, in 64 bytes.
 * @throws {PrecompileError} If a coordinate is out of range, or a point is not on the curve.
 */
export function bn254Mul(input: Uint8Array): Uint8Array {
  const bytes = padded(input, G1_BYTES + WORD_BYTES)
  return multiplyPoint(bn254Codecs().g1, bytes, 'point')
}

export const BN254_MUL = {
  name: 'bn254Mul',
  standardName: 'BN254_MUL',
  aliases: ['ecMul'],
  vectorFiles: ['bn256ScalarMul', 'bn254ScalarMul', 'bn256Mul', 'bnMul', 'eip196_g1_mul'],
  address: 0x07,
  eip: 196,
  input: {
    padded: true,
    parts: [
      { name: 'point', key: 'point', format: BN254_G1 },
      { name: 'scalar', key: 'scalar', format: WORD },
    ],
  },
  output: { parts: [{ name: 'product', format: BN254_G1 }] },
  run: bn254Mul,
} as const satisfies Description
