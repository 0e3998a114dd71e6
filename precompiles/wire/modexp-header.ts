import { readInteger } from '../../src/core/integers.js'
import { assertBytes } from '../../src/support/bytes.js'
import { padded, WORD_BYTES } from './input.js'

export const HEADER_BYTES = 3 * WORD_BYTES

/** The sizes in bytes that a MODEXP input declares. Each is a full 256-bit word and must not be truncated. */
export type Lengths<T = bigint> = readonly [base: T, exponent: T, modulus: T]

function roundedLength(input: Uint8Array, offset: number): number {
  const end = offset + WORD_BYTES
  let i = offset
  while (i < end && i < input.length && input[i] === 0) i++
  let length = 0
  for (; i < end; i++) length = length * 256 + (i < input.length ? input[i] : 0)
  return length
}

/** Exact below 2^53, and at least that otherwise. Enough to compare and to locate, and quicker than bigint. */
export function readRoundedLengths(input: Uint8Array): Lengths<number> {
  assertBytes(input)
  return [roundedLength(input, 0), roundedLength(input, WORD_BYTES), roundedLength(input, 2 * WORD_BYTES)]
}

export function readLengths(input: Uint8Array): Lengths {
  const rounded = readRoundedLengths(input)
  const exact = (i: number): bigint =>
    Number.isSafeInteger(rounded[i])
      ? BigInt(rounded[i])
      : readInteger(padded(input, HEADER_BYTES), i * WORD_BYTES, WORD_BYTES)
  return [exact(0), exact(1), exact(2)]
}
