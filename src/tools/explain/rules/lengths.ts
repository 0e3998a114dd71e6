import { WORD_BYTES } from '../../../../precompiles/wire/input.js'
import { HEADER_BYTES, readRoundedLengths } from '../../../../precompiles/wire/modexp-header.js'
import { integerBytes, readInteger } from '../../../core/integers.js'
import { equalBytes, isAllZero, joinBytes } from '../../../support/bytes.js'
import { counted } from '../../../support/words.js'
import type { HintCode } from '../hint.js'
import { LITTLE_ENDIAN } from './byte-orders.js'
import { chunks, countAt, fitsExactly, type Repair, repair, type Setting } from './rule.js'
import { NARROW_WIDTHS, unpadded, wholeWords } from './widths.js'

// MODEXP takes nearly anything, so the test of a header is that it accounts for exactly the bytes that are there.

const UNITS = { bits: 1 / 8, 'hex digits': 1 / 2, words: WORD_BYTES }
const RSA_EXPONENTS = [3n, 65537n]
/** Of 65537 in its fewest bytes, and of the integer types that hold it. */
const RSA_EXPONENT_WIDTHS = [1, 3, 4, WORD_BYTES]
const MAX_USUAL_LENGTH = 8192

function headed(operands: readonly Uint8Array[]): Uint8Array {
  return joinBytes([...operands.map(({ length }) => integerBytes(BigInt(length))), ...operands])
}

export function withLengths(operands: readonly Uint8Array[]): Repair {
  const lengths = operands.map(({ length }) => length).join(', ')
  const message = `the lengths of base, exponent and modulus must come first, a word each: here ${lengths}`
  return repair(headed(operands), 'lengths-missing', message)
}

/** The data in pieces of these lengths, if they use it up. */
function split(data: Uint8Array, lengths: readonly number[]): Uint8Array[] | undefined {
  let end = 0
  const pieces = lengths.map((length) => {
    end += length
    return data.subarray(end - length, end)
  })
  return end === data.length ? pieces : undefined
}

function eachAfterItsLength(input: Uint8Array): Uint8Array[] | undefined {
  const first = countAt(input, 0)
  const second = countAt(input, WORD_BYTES + first)
  const third = countAt(input, 2 * WORD_BYTES + first + second)
  const lengths = [first, second, third].flatMap((length) => [WORD_BYTES, length])
  return split(input, lengths)?.filter((_, i) => i % 2)
}

function eachInWholeWords(data: Uint8Array, lengths: readonly number[]): Uint8Array[] | undefined {
  const operands = split(data, lengths.map(wholeWords))?.map(
    (cell, i) => unpadded(cell, lengths[i], 'left') ?? unpadded(cell, lengths[i], 'right'),
  )
  if (!operands?.every((operand) => operand !== undefined)) return undefined
  // Zeros after the last operand change nothing.
  const packed = joinBytes(operands)
  return equalBytes(packed, data.subarray(0, packed.length)) ? undefined : operands
}

/** The likeliest first, each with the operands if it fits. */
function* headerReadings(input: Uint8Array): Iterable<[Uint8Array[] | undefined, HintCode, string]> {
  const [lengths, data] = [readRoundedLengths(input), input.subarray(HEADER_BYTES)]
  const inWords =
    'the operands are padded to whole words, as by abi.encode, but must have the declared lengths'
  yield [eachInWholeWords(data, lengths), 'abi-encoded', inWords]
  for (const [unit, bytes] of Object.entries(UNITS)) {
    // With a one-byte exponent, "half as long" fits any input that just lacks its modulus.
    if (unit === 'hex digits' && data.length === lengths[0] + lengths[1]) continue
    const inBytes = lengths.map((length) => Math.ceil(length * bytes))
    yield [split(data, inBytes), 'length-unit', `the lengths count ${unit}, but must count bytes`]
  }
  const reversed = chunks(input.subarray(0, HEADER_BYTES), WORD_BYTES).map(LITTLE_ENDIAN.undo)
  const littleEndian = `the lengths are ${LITTLE_ENDIAN.description}; check the operands too`
  yield [split(data, readRoundedLengths(joinBytes(reversed))), LITTLE_ENDIAN.code, littleEndian]
  const inFront = 'but all three must come first'
  yield [eachAfterItsLength(input), 'wrong-order', `each length stands before its operand, ${inFront}`]
  const last = split(input.subarray(0, -HEADER_BYTES), readRoundedLengths(input.subarray(-HEADER_BYTES)))
  yield [last, 'wrong-order', `the lengths stand after the operands, ${inFront}`]
  for (const width of NARROW_WIDTHS) {
    const narrow = chunks(input.subarray(0, 3 * width), width).map((length) => Number(readInteger(length)))
    const message = `the lengths are packed into ${counted(width, 'byte')} each, but each needs a word`
    yield [split(input.subarray(3 * width), narrow), 'packed-number', message]
  }
}

function isPossibleLength(count: number): boolean {
  return count > 0 && count <= MAX_USUAL_LENGTH
}

function isUsualLength(count: number): boolean {
  return isPossibleLength(count) && (count === 1 || count % WORD_BYTES === 0)
}

/** Base and modulus of one size, around an exponent of that size or one of RSA's. */
function bareOperands(input: Uint8Array): Uint8Array[] | undefined {
  for (const width of [...RSA_EXPONENT_WIDTHS, input.length / 3]) {
    const size = (input.length - width) / 2
    if (size < WORD_BYTES || size > MAX_USUAL_LENGTH || size % (WORD_BYTES / 2)) continue
    const operands = split(input, [size, width, size]) as Uint8Array[]
    const [base, exponent, modulus] = operands.map((operand) => readInteger(operand))
    // A modulus is odd or above its base. Small numbers could be lengths after all, so they must show both.
    const signs = Number(modulus % 2n) + Number(modulus > base)
    const isLikely = base > 1n && exponent > 0n && signs >= (modulus > 2n ** 64n ? 1 : 2)
    if (isLikely && (width === size || RSA_EXPONENTS.includes(exponent))) return operands
  }
  return undefined
}

export function* misreadLengths(input: Uint8Array, { layout }: Setting): Iterable<Repair> {
  if (fitsExactly(layout, input)) return
  for (const [operands, code, message] of headerReadings(input)) {
    if (operands?.length !== 3 || isAllZero(operands[2], 0, operands[2].length)) continue
    yield repair(headed(operands), code, message)
    return
  }
  const lengths = readRoundedLengths(input)
  const isNoHeader = lengths.some((length) => length > 2 ** 32)
  const isLength = input.length === HEADER_BYTES ? isUsualLength : isPossibleLength
  if (isLength(lengths[0]) || isLength(lengths[2])) return
  const operands = (isNoHeader || input.length === HEADER_BYTES) && bareOperands(input)
  if (operands) yield { ...withLengths(operands), confidence: isNoHeader ? 'guess' : 'likely' }
}
