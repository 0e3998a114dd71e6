import { WORD_BYTES } from '../../../../precompiles/wire/input.js'
import { isAllZero, joinBytes } from '../../../support/bytes.js'
import { parseHex } from '../../../support/hex.js'
import { SELECTOR_BYTES } from './abi.js'
import { chunks, type Repair, repair } from './rule.js'

// Each byte of a value takes more than one byte of the input: two hex digits, or a whole word.

/** Random bytes are this many hex digits in a row once in 10^34 times. */
const MIN_DIGITS = 32
/** The shortest value that is likely to be an array of bytes is a word. */
const MIN_PADDED_BYTES = 32

export const HEX_TEXT = 'the input holds hex text, but must hold the bytes that the text describes'
export const PADDED_BYTES = 'each byte is padded to a word, as in a bytes1[] or uint8[], but must be packed'

/** The end of the hex digits that begin at `start`, in whole bytes. */
export function endOfDigits(input: Uint8Array, start: number): number {
  const isDigit = (at: number): boolean => /[\da-f]/i.test(String.fromCharCode(input[at] ?? 0))
  let end = start
  while (isDigit(end) && isDigit(end + 1)) end += 2
  return end
}

export function hasHexPrefix(input: Uint8Array, at: number): boolean {
  return input[at] === 0x30 && input[at + 1] === 0x78
}

/** Decodes each run of hex text, so that text for one part among binary parts is found too. */
export function* hexText(input: Uint8Array): Iterable<Repair> {
  const pieces: Uint8Array[] = []
  let copied = 0
  for (let at = 0; at < input.length; ) {
    const start = hasHexPrefix(input, at) ? at + 2 : at
    let end = endOfDigits(input, start)
    // Binary data after the text may begin with digits by chance, but values come in multiples of 16 bytes.
    if (end < input.length && !hasHexPrefix(input, end)) end -= (end - start) % MIN_DIGITS
    if (end - start < MIN_DIGITS) {
      at += WORD_BYTES / 2
      continue
    }
    pieces.push(input.subarray(copied, at), parseHex(new TextDecoder().decode(input.subarray(start, end))))
    at = copied = end
  }
  if (copied) yield repair(joinBytes([...pieces, input.subarray(copied)]), 'hex-text', HEX_TEXT, 'evident')
}

/** Whether a word is zero except for its byte at `position`, which is the first or the last. */
export function holdsOneByte(word: Uint8Array, position: number): boolean {
  return isAllZero(word, position === 0 ? 1 : 0, WORD_BYTES - 1)
}

function packRuns(words: readonly Uint8Array[], position: number): Uint8Array[] {
  const pieces: Uint8Array[] = []
  for (let start = 0, end = 0; start < words.length; start = end) {
    const isPadded = holdsOneByte(words[start], position)
    while (end < words.length && holdsOneByte(words[end], position) === isPadded) end++
    const run = words.slice(start, end)
    const bytes = Uint8Array.from(run, (word) => word[position])
    const isArray = isPadded && run.length >= MIN_PADDED_BYTES && bytes.some(Boolean)
    pieces.push(isArray ? bytes : joinBytes(run))
  }
  return pieces
}

/** Even `abi.encodePacked` pads the elements of an array: a `bytes1` on the right, and a `uint8` on the left. */
export function* paddedBytes(input: Uint8Array): Iterable<Repair> {
  // BLAKE2F's words begin after its rounds, which are as long as a selector.
  for (const start of [0, SELECTOR_BYTES]) {
    const words = chunks(input.subarray(start), WORD_BYTES)
    const rest = input.subarray(start + words.length * WORD_BYTES)
    for (const position of [0, WORD_BYTES - 1]) {
      const packed = joinBytes([input.subarray(0, start), ...packRuns(words, position), rest])
      if (packed.length < input.length) yield repair(packed, 'padded-bytes', PADDED_BYTES, 'evident')
    }
  }
}
