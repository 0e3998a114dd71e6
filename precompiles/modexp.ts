import { powerMod } from '../src/core/modexp/power-mod.js'
import { isAllZero } from '../src/support/bytes.js'
import type { Description } from './wire/description.js'
import { PrecompileError } from './wire/errors.js'
import { padded, WORD_BYTES } from './wire/input.js'
import { WORD } from './wire/layout.js'
import { HEADER_BYTES, type Lengths, readLengths, readRoundedLengths } from './wire/modexp-header.js'

/** EIP-7823 */
const OSAKA_CAP = 1024

/** 4 MiB. Not a rule of the protocol: a longer base or modulus costs over 55 billion gas in every fork. */
const OPERAND_LIMIT = 2 ** 22

function requireAtMost(input: Uint8Array, lengths: Lengths<number>, index: number, limit: number): void {
  if (lengths[index] <= limit) return
  const at = { part: MODEXP.input.parts[index].name, offset: index * WORD_BYTES }
  throw new PrecompileError(
    'input-too-large',
    `${readLengths(input)[index]} bytes, over the limit of ${limit}`,
    at,
  )
}

function readCappedLengths(input: Uint8Array, cap = OSAKA_CAP): Lengths<number> {
  const lengths = readRoundedLengths(input)
  for (let index = 0; index < lengths.length; index++) requireAtMost(input, lengths, index, cap)
  return lengths
}

function run(input: Uint8Array, [baseBytes, exponentBytes, size]: Lengths<number>): Uint8Array {
  const exponentAt = HEADER_BYTES + baseBytes
  const modulusAt = exponentAt + exponentBytes
  // A modulus that is not zero begins inside the input, so base and exponent are never longer than the input.
  const present = input.subarray(modulusAt, modulusAt + size)
  if (isAllZero(present, 0, present.length)) return new Uint8Array(size)
  const base = input.subarray(HEADER_BYTES, exponentAt)
  return powerMod(base, input.subarray(exponentAt, modulusAt), padded(present, size))
}

/** Throws `input-too-large` where a declared length is over the cap, by default that of EIP-7823. */
export function checkModexpSizeCap(input: Uint8Array, cap?: number): void {
  readCappedLengths(input, cap)
}

/**
 * MODEXP (0x05, EIP-198) raises a base to an exponent, modulo a modulus. It charges no gas.
 *
 * @param input Three words with the lengths, then the base, the exponent and the modulus. Missing bytes count as
 * zeros.
 * @returns The result, in as many bytes as the modulus has.
 * @throws {PrecompileError} If a length is above 1024 (EIP-7823).
 * @example
 * ```js
 * import { modexp } from 'evm-precompiles'
 *
 * const one = [...new Uint8Array(31), 1]
 * console.log(modexp(Uint8Array.of(...one, ...one, ...one, 3, 5, 7))[0]) // 5
 * ```
 */
export function modexp(input: Uint8Array): Uint8Array {
  return run(input, readCappedLengths(input))
}

/** MODEXP before Osaka. The exponent may have any length; a base or modulus over 4 MiB is refused. */
export function modexpUncapped(input: Uint8Array): Uint8Array {
  const lengths = readRoundedLengths(input)
  requireAtMost(input, lengths, 0, OPERAND_LIMIT)
  requireAtMost(input, lengths, 2, OPERAND_LIMIT)
  return run(input, lengths)
}

export const MODEXP = {
  name: 'modexp',
  standardName: 'MODEXP',
  address: 0x05,
  eip: 198,
  input: {
    padded: true,
    parts: [
      { name: 'base length', key: 'baseLength', format: WORD },
      { name: 'exponent length', key: 'exponentLength', format: WORD },
      { name: 'modulus length', key: 'modulusLength', format: WORD },
      { name: 'base', key: 'base', format: { kind: 'integer' }, lengthFrom: 'baseLength' },
      { name: 'exponent', key: 'exponent', format: { kind: 'integer' }, lengthFrom: 'exponentLength' },
      { name: 'modulus', key: 'modulus', format: { kind: 'integer' }, lengthFrom: 'modulusLength' },
    ],
  },
  output: { parts: [{ name: 'power', format: { kind: 'integer' } }] },
  checkDeclaredSizes: checkModexpSizeCap,
  run: modexpUncapped,
} as const satisfies Description
