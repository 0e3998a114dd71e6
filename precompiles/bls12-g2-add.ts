import { BLS12_G2, bls12Codecs, G2_BYTES } from './wire/bls12.js'
import { addPoints } from './wire/curve-operations.js'
import type { Description } from './wire/description.js'
import { requireLength } from './wire/input.js'

/**
 * BLS12_G2ADD (0x0d, EIP-2537) adds two points of the curve. They need not be in the subgroup G2. It charges no gas.
 *
 * @param input Two points of 256 bytes.
 * @returns The sum, in 256 bytes.
 * @throws {PrecompileError} If the length or padding is wrong, a coordinate is out of range, or a point is not on the
 * curve.
 */
export function bls12G2Add(input: Uint8Array): Uint8Array {
  requireLength(input, 2 * G2_BYTES)
  return addPoints(bls12Codecs().g2, input)
}

export const BLS12_G2_ADD = {
  name: 'bls12G2Add',
  standardName: 'BLS12_G2ADD',
  vectorFiles: ['blsG2Add', 'add_G2_bls', 'g2_add'],
  address: 0x0d,
  eip: 2537,
  input: {
    parts: [
      { name: 'first point', key: 'first', format: BLS12_G2 },
      { name: 'second point', key: 'second', format: BLS12_G2 },
    ],
  },
  output: { parts: [{ name: 'sum', format: BLS12_G2 }] },
  run: bls12G2Add,
} as const satisfies Description
