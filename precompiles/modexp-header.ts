import { assertBytes, WORD_BYTES } from './input.js'

export const HEADER_BYTES = 3 * WORD_BYTES

/** The sizes in bytes that a MODEXP input declares. Each is a full 256-bit word and must not be truncated. */
export type Lengths = readonly [base: bigint, exponent: bigint, modulus: bigint]

function readLength(input: Uint8Array, offset: number): bigint {
  const end = offset + WORD_BYTES
  let first = offset
  while (first < end && first < input.length && input[first] === 0) first++
  let rounded = 0
  for (let i = first; i < end; i++) rounded = rounded * 256 + (i < input.length ? input[i] : 0)
  if (rounded <= Number.MAX_SAFE_INTEGER) return BigInt(rounded)
  let exact = 0n
  for (let i = first; i < end; i++) exact = (exact << 8n) | BigInt(input[i] ?? 0)
  return exact
}

export function readLengths(input: Uint8Array): Lengths {
  assertBytes(input)
  return [readLength(input, 0), readLength(input, WORD_BYTES), readLength(input, 2 * WORD_BYTES)]
}
