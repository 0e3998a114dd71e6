import { ripemd160 as digest } from '@noble/hashes/legacy.js'
import { assertBytes } from '../src/support/bytes.js'
import type { Description } from './wire/description.js'
import { WORD_BYTES } from './wire/input.js'
import { ANY_BYTES } from './wire/layout.js'
import { startedWords } from './wire/price.js'

const PADDING = 12

/**
 * RIPEMD160 (0x03) hashes its input. It charges no gas.
 *
 * @param input Any bytes.
 * @returns The 20-byte digest, padded on the left to a word.
 */
export function ripemd160(input: Uint8Array): Uint8Array {
  assertBytes(input)
  const output = new Uint8Array(WORD_BYTES)
  output.set(digest(input), PADDING)
  return output
}

export const RIPEMD160 = {
  name: 'ripemd160',
  standardName: 'RIPEMD160',
  vectorFiles: ['ripemd'],
  address: 0x03,
  input: ANY_BYTES,
  output: { parts: [{ name: 'digest', format: { kind: 'bytes', bytes: WORD_BYTES, padding: PADDING } }] },
  count: startedWords,
  run: ripemd160,
} as const satisfies Description
