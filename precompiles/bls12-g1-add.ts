import { BLS12_G1, bls12Codecs, G1_BYTES } from './wire/bls12.js'
import { addPoints } from './wire/curve-operations.js'
import type { Description } from './wire/description.js'
import { requireLength } from './wire/input.js'

/**
 * BLS12_G1ADD (0x0b, EIP-2537) adds two points of the curve. They need not be in the subgroup G1. It charges no gas.
 *
 * @param input Two points of 128 bytes.
 * @returns The sum, in 128 bytes.
 * @throws {PrecompileError} If the length or padding is wrong, a coordinate is out of range, or a point is not on the
 * curve.
 */
export function bls12G1Add(input: Uint8Array): Uint8Array {
  requireLength(input, 2 * G1_BYTES)
  return addPoints(bls12Codecs().g1, input)
}

export const BLS12_G1_ADD = {
  name: 'bls12G1Add',
  standardName: 'BLS12_G1ADD',
  vectorFiles: ['blsG1Add', 'add_G1_bls', 'g1_add'],
  address: 0x0b,
  eip: 2537,
  input: {
    parts: [
      { name: 'first point', key: 'first', format: BLS12_G1 },
      { name: 'second point', key: 'second', format: BLS12_G1 },
    ],
  },
  output: { parts: [{ name: 'sum', format: BLS12_G1 }] },
  run: bls12G1Add,
} as const satisfies Description
