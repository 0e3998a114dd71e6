import { BLS12_G1, bls12Codecs, G1_BYTES } from './wire/bls12.js'
import { addPoints } from './wire/curve-operations.js'
import type { Description } from './wire/description.js'
import { requireLength } from './wire/input.js'

/** 0x0b, EIP-2537: the sum of two points of the curve, which need not be in G1. */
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
