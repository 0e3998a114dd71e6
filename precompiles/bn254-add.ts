import { BN254_G1, bn254Codecs, G1_BYTES } from './wire/bn254.js'
import { addPoints } from './wire/curve-operations.js'
import type { Description } from './wire/description.js'
import { padded } from './wire/input.js'

/**
 * BN254_ADD (0x06, EIP-196) adds two points of G1. It charges no gas.
 *
 * @param input Two points of 64 bytes. Missing bytes count as zeros, and further bytes are ignored.
 * @returns The sum, in 64 bytes.
 * @throws {PrecompileError} If a coordinate is out of range, or a point is not on the curve.
 */
export function bn254Add(input: Uint8Array): Uint8Array {
  const bytes = padded(input, 2 * G1_BYTES)
  return addPoints(bn254Codecs().g1, bytes)
}

export const BN254_ADD = {
  name: 'bn254Add',
  standardName: 'BN254_ADD',
  aliases: ['ecAdd'],
  vectorFiles: ['bn256Add', 'bnAdd', 'eip196_g1_add'],
  address: 0x06,
  eip: 196,
  input: {
    padded: true,
    parts: [
      { name: 'first point', key: 'first', format: BN254_G1 },
      { name: 'second point', key: 'second', format: BN254_G1 },
    ],
  },
  output: { parts: [{ name: 'sum', format: BN254_G1 }] },
  run: bn254Add,
} as const satisfies Description
