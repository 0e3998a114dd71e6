import { bls12381G2Map } from '../src/core/instances.js'
import { BLS12_FP2, BLS12_G2, bls12Codecs, FP2_BYTES } from './wire/bls12.js'
import { mapElement } from './wire/curve-operations.js'
import type { Description } from './wire/description.js'
import { requireLength } from './wire/input.js'

/**
 * BLS12_MAP_FP2_TO_G2 (0x11, EIP-2537) maps an element of Fp2 to G2, as in RFC 9380. It does no hashing. It charges no
 * gas.
 *
 * @param input The element, in 128 bytes.
 * @returns The point, in 256 bytes.
 * @throws {PrecompileError} If the length or padding is wrong, or the element is out of range.
 */
export function bls12MapFp2ToG2(input: Uint8Array): Uint8Array {
  requireLength(input, FP2_BYTES)
  return mapElement(bls12Codecs().g2, bls12381G2Map(), input)
}

export const BLS12_MAP_FP2_TO_G2 = {
  name: 'bls12MapFp2ToG2',
  standardName: 'BLS12_MAP_FP2_TO_G2',
  vectorFiles: ['blsMapG2', 'map_fp2_to_G2_bls', 'blsMapFp2ToG2', 'fp2_to_g2', 'invalid_fp2_encoding'],
  address: 0x11,
  eip: 2537,
  input: { parts: [{ name: 'field element', format: BLS12_FP2 }] },
  output: { parts: [{ name: 'point', format: BLS12_G2 }] },
  run: bls12MapFp2ToG2,
} as const satisfies Description
