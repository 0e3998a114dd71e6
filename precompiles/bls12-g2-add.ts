import { BLS12_G2, bls12Codecs, G2_BYTES } from './wire/bls12.js'
import { addPoints } from './wire/curve-operations.js'
import type { Description } from './wire/description.js'
import { requireLength } from './wire/input.js'

/** 0x0d, EIP-2537: the sum of two points of the curve, which need not be in G2. */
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
