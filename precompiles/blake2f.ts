import { compress } from '../src/core/blake2/compress.js'
import { BLOCK_BYTES, COUNTER_BYTES, STATE_BYTES } from '../src/core/blake2/constants.js'
import type { Description } from './wire/description.js'
import { PrecompileError } from './wire/errors.js'
import { requireLength } from './wire/input.js'

const ROUNDS_BYTES = 4
const FLAG_AT = ROUNDS_BYTES + STATE_BYTES + BLOCK_BYTES + COUNTER_BYTES
const INPUT_BYTES = FLAG_AT + 1

function readRounds(input: Uint8Array): number {
  return ((input[0] << 24) | (input[1] << 16) | (input[2] << 8) | input[3]) >>> 0
}

/**
 * BLAKE2F (0x09, EIP-152) runs BLAKE2b's compression function for any number of rounds. It charges no gas.
 *
 * @param input 213 bytes: the rounds, the state, the message block, the counter and the final-block flag.
 * @returns The new state, in 64 bytes.
 * @throws {PrecompileError} If the length is wrong, or the flag is neither 0 nor 1.
 */
export function blake2f(input: Uint8Array): Uint8Array {
  requireLength(input, INPUT_BYTES)
  const flag = input[FLAG_AT]
  if (flag > 1) {
    const at = { part: 'final-block flag', offset: FLAG_AT }
    throw new PrecompileError('invalid-encoding', `is ${flag}, expected 0 or 1`, at)
  }
  return compress(readRounds(input), input.subarray(ROUNDS_BYTES, FLAG_AT), flag === 1)
}

/** An input of the wrong length has no round count, and is priced 0. */
function countRounds(input: Uint8Array): number {
  return input.length === INPUT_BYTES ? readRounds(input) : 0
}

export const BLAKE2F = {
  name: 'blake2f',
  standardName: 'BLAKE2F',
  address: 0x09,
  eip: 152,
  input: {
    parts: [
      { name: 'rounds', key: 'rounds', format: { kind: 'integer', bytes: ROUNDS_BYTES } },
      { name: 'state', key: 'state', format: { kind: 'bytes', bytes: STATE_BYTES } },
      { name: 'message', key: 'message', format: { kind: 'bytes', bytes: BLOCK_BYTES } },
      {
        name: 'counter',
        key: 'counter',
        format: { kind: 'little-endian', bytes: COUNTER_BYTES, fields: ['t0', 't1'] },
      },
      { name: 'final-block flag', key: 'final', format: { kind: 'boolean', bytes: 1 } },
    ],
  },
  output: { parts: [{ name: 'state', format: { kind: 'bytes', bytes: STATE_BYTES } }] },
  count: countRounds,
  run: blake2f,
} as const satisfies Description
