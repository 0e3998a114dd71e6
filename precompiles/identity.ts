import { assertBytes } from '../src/support/bytes.js'
import type { Description } from './wire/description.js'
import { ANY_BYTES } from './wire/layout.js'
import { startedWords } from './wire/price.js'

/**
 * IDENTITY (0x04) copies its input. It charges no gas.
 *
 * @param input Any bytes.
 * @returns A copy of the input.
 */
export function identity(input: Uint8Array): Uint8Array {
  assertBytes(input)
  // Not `slice`, which on a Node.js Buffer gives a view.
  return new Uint8Array(input)
}

export const IDENTITY = {
  name: 'identity',
  standardName: 'ID',
  address: 0x04,
  input: ANY_BYTES,
  output: ANY_BYTES,
  count: startedWords,
  run: identity,
} as const satisfies Description
