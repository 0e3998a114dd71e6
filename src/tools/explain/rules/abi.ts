import { WORD_BYTES } from '../../../../precompiles/wire/input.js'
import { isAllZero, joinBytes } from '../../../support/bytes.js'
import { withLengths } from './lengths.js'
import { chunks, countAt, guess, type Repair, repair, type Setting } from './rule.js'

// A precompile is called like a contract: with a selector, or with arguments in the ABI's encoding.

export const SELECTOR_BYTES = 4
export const MAX_HEAD_WORDS = 16

/** The content of a `bytes`, or of an array of words, structs or `bytes`, from its length on. */
function content(tail: Uint8Array, isItem = false): Uint8Array | undefined {
  const count = countAt(tail, 0)
  const body = tail.subarray(WORD_BYTES)
  const padding = body.length - count
  if (padding >= 0 && padding < WORD_BYTES && isAllZero(body, count, padding)) return body.subarray(0, count)
  // The items of a bytes[] stand behind their offsets.
  const items = !isItem && countAt(body, 0) === count * WORD_BYTES && argumentsFrom(body, 0, true)
  if (items) return joinBytes(items)
  return padding > 0 && body.length % (count * WORD_BYTES) === 0 ? body : undefined
}

/** Each word of the head, or the content that it points to, if word `first` is the first offset. */
function argumentsFrom(input: Uint8Array, first: number, areItems = false): Uint8Array[] | undefined {
  const headBytes = countAt(input, first * WORD_BYTES)
  if (headBytes % WORD_BYTES || headBytes <= first * WORD_BYTES) return undefined
  if (headBytes > Math.min(MAX_HEAD_WORDS * WORD_BYTES, input.length - WORD_BYTES)) return undefined
  const values = chunks(input.subarray(0, headBytes), WORD_BYTES)
  let end = input.length
  for (let i = values.length - 1; i >= first; i--) {
    const offset = countAt(values[i], 0)
    const value =
      offset >= headBytes && offset % WORD_BYTES === 0 && content(input.subarray(offset, end), areItems)
    if (value) [values[i], end] = [value, offset]
  }
  return end === headBytes ? values : undefined
}

/** What `abi.encode` was given, if any of it is dynamic. A struct has one more offset in front. */
function* argumentLists(input: Uint8Array): Iterable<Uint8Array[]> {
  const tuples = countAt(input, 0) === WORD_BYTES ? [input, input.subarray(WORD_BYTES)] : [input]
  for (const tuple of tuples) {
    for (let first = 0; first < MAX_HEAD_WORDS; first++) {
      const values = argumentsFrom(tuple, first)
      if (values && (tuple === input || values.length > 1)) yield values
    }
  }
}

function header(start: number, what: string, data: Uint8Array, confidence?: 'evident'): Repair {
  const message = `the first ${start} bytes are ${what}, but a precompile takes the bare data`
  return repair(new Uint8Array(data), 'abi-header', message, confidence)
}

export function* abiEncoding(input: Uint8Array, { layout }: Setting): Iterable<Repair> {
  const declared = layout.parts.filter(({ lengthFrom }) => lengthFrom).length
  for (const start of [0, SELECTOR_BYTES]) {
    const selector = start ? 'a function selector, ' : ''
    for (const values of argumentLists(input.subarray(start))) {
      const bare = input.subarray(start + 2 * WORD_BYTES)
      if (values.length === 1 && bare.length - values[0].length < WORD_BYTES) {
        yield header(start + 2 * WORD_BYTES, `${selector}an ABI offset and length`, values[0], 'evident')
        continue
      }
      const message = `the input has ${selector}the offsets and lengths of abi.encode, but must be packed, as by abi.encodePacked`
      const packed = repair(joinBytes(values), 'abi-encoded', message, 'evident')
      yield packed
      if (values.length !== declared) continue
      const headed = withLengths(values)
      yield { ...packed, input: headed.input, hints: [...packed.hints, ...headed.hints] }
    }
  }
  // As Solidity's memory has it. Zeros at the front are too common to pass for a length.
  const data = content(input, true)
  if (data?.length) yield header(WORD_BYTES, 'an ABI length', data)
}

export function* functionSelector(input: Uint8Array): Iterable<Repair> {
  const message = 'the first 4 bytes are a function selector, but a precompile takes the bare data'
  if (input.length > SELECTOR_BYTES)
    yield guess(new Uint8Array(input.subarray(SELECTOR_BYTES)), 'selector', message)
}
