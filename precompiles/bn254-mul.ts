import { BN254_G1, bn254Codecs, G1_BYTES } from './wire/bn254.js'
import { multiplyPoint } from './wire/curve-operations.js'
import type { Description } from './wire/description.js'
import { padded, WORD_BYTES } from './wire/input.js'
import { WORD } from './wire/layout.js'

/** 0x07, EIP-196: a G1 point times any 256-bit scalar. Missing bytes count as zeros and a surplus is ignored. */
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
