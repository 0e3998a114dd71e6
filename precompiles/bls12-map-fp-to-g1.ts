import { bls12381G1Map } from '../src/core/instances.js'
import { BLS12_FP, BLS12_G1, bls12Codecs, FP_BYTES } from './wire/bls12.js'
import { mapElement } from './wire/curve-operations.js'
import type { Description } from './wire/description.js'
import { requireLength } from './wire/input.js'

/**
 * BLS12_MAP_FP_TO_G1 (0x10, EIP-2537) maps an element of Fp to G1, as in RFC 9380. It does no hashing. It charges no
 * gas.
 *
 * @param input The element, in 64 bytes.
 * @returns The point, in 128 bytes.
 * @throws {PrecompileError} If the length or padding is wrong, or the element is out of range.
 */
export function bls12MapFpToG1(input: Uint8Array): Uint8Array {
  requireLength(input, FP_BYTES)
  return mapElement(bls12Codecs().g1, bls12381G1Map(), input)
}

export const BLS12_MAP_FP_TO_G1 = {
  name: 'bls12MapFpToG1',
  standardName: 'BLS12_MAP_FP_TO_G1',
  vectorFiles: ['blsMapG1', 'map_fp_to_G1_bls', 'blsMapFpToG1', 'fp_to_g1', 'invalid_fp_encoding'],
  address: 0x10,
  eip: 2537,
  input: { parts: [{ name: 'field element', format: BLS12_FP }] },
  output: { parts: [{ name: 'point', format: BLS12_G1 }] },
  run: bls12MapFpToG1,
} as const satisfies Description
