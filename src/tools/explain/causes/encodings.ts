import { KZG_POINT_EVALUATION } from '../../../../precompiles/kzg-point-evaluation.js'
import { WORD_BYTES } from '../../../../precompiles/wire/input.js'
import { itemBytes, takesAnyBytes } from '../../../../precompiles/wire/layout.js'
import { BLS12_381 } from '../../../core/curves/bls12-381.js'
import { readInteger } from '../../../core/integers.js'
import { isAllZero } from '../../../support/bytes.js'
import type { Hint } from '../hint.js'
import type { Call } from '../readings.js'
import { MAX_HEAD_WORDS, SELECTOR_BYTES } from '../rules/abi.js'
import { chunks, countAt, hasPart, isFixed, isSmall } from '../rules/rule.js'
import { endOfDigits, HEX_TEXT, hasHexPrefix, holdsOneByte, PADDED_BYTES } from '../rules/spelled-bytes.js'
import { looksLikeInput } from './evidence.js'

// A wrong encoding makes the input longer, so a call with the right size cuts its end off. Forge does the same when
// it prints the input of a fixed-length precompile. These causes need only the start.

/** The length of a signature, with and without v. */
const SIGNATURE_LENGTHS = [65, 64]
const MIN_PADDED_WORDS = 2

export function abiOffsets({ layout, input }: Call): Hint | undefined {
  if (!isFixed(layout)) return undefined
  const size = itemBytes(layout)
  for (const start of [0, SELECTOR_BYTES]) {
    const data = input.subarray(start)
    const [selector, count] = [start ? 'a function selector and ' : '', countAt(data, WORD_BYTES)]
    const isLength = [count, count * WORD_BYTES].some((bytes) =>
      layout.item ? bytes > 0 && bytes % size === 0 : bytes === size,
    )
    if (countAt(data, 0) === WORD_BYTES && isLength) {
      const message = `the input begins with ${selector}the offset and length that abi.encode writes, but a precompile takes the bare data`
      return { code: 'abi-header', message }
    }
    const lengths = [size, ...SIGNATURE_LENGTHS, ...layout.parts.map(({ format }) => format.bytes)]
    for (let at = 0; at < Math.min(MAX_HEAD_WORDS * WORD_BYTES, data.length); at += WORD_BYTES) {
      const offset = countAt(data, at)
      if (offset <= at || offset % WORD_BYTES || !lengths.includes(countAt(data, offset))) continue
      const message = `the input has ${selector}the offsets and lengths of abi.encode, but must be packed, as by abi.encodePacked`
      return { code: 'abi-encoded', message }
    }
  }
  return undefined
}

/** BLAKE2F then reads zero rounds. */
export function paddedRounds({ layout, input }: Call): Hint | undefined {
  const rounds = countAt(input, 0)
  if (!hasPart(layout, 'rounds') || rounds === 0 || rounds >= itemBytes(layout)) return undefined
  const message = `the rounds (${rounds}) are padded to a word, as by abi.encode, but must be 4 bytes long`
  return { code: 'abi-encoded', message }
}

export function leadingSelector({ layout, input }: Call): Hint | undefined {
  const rest = input.subarray(SELECTOR_BYTES)
  if (isAllZero(input, 0, SELECTOR_BYTES) || !looksLikeInput(layout, rest)) return undefined
  const message =
    'the values are valid from byte 4 on, so the input begins with a function selector, but a precompile takes the bare data'
  return { code: 'selector', message }
}

export function spelledBytes({ precompile: { name }, layout, input }: Call): Hint | undefined {
  if (takesAnyBytes(layout)) {
    // Copying text is normal, and so is hashing text that is not a whole 0x value.
    const isText =
      name !== 'identity' &&
      input.length > 2 * WORD_BYTES &&
      hasHexPrefix(input, 0) &&
      endOfDigits(input, 2) === input.length
    const message =
      'the input is hex text, so the result is the hash of that text, not of the bytes that it describes'
    return isText ? { code: 'hex-text', message } : undefined
  }
  const words = chunks(input.subarray(0, itemBytes(layout) + MAX_HEAD_WORDS * WORD_BYTES), WORD_BYTES)
  if (words.some((word) => endOfDigits(word, hasHexPrefix(word, 0) ? 2 : 0) === WORD_BYTES))
    return { code: 'hex-text', message: HEX_TEXT }
  // Two or three such words may also be small numbers in little-endian order, but those have a repair.
  const last = words.slice(-MIN_PADDED_WORDS - 1)
  const isPadded =
    last.every((word) => holdsOneByte(word, 0)) && last.filter(([byte]) => byte).length >= MIN_PADDED_WORDS
  return isPadded ? { code: 'padded-bytes', message: PADDED_BYTES } : undefined
}

/** The map at 0x10 reads 64 bytes, which are then a versioned hash and z. */
export function evaluationAtSixteen({ engine, precompile, input }: Call): Hint | undefined {
  const { name, address } = KZG_POINT_EVALUATION
  if (precompile.address !== 0x10 || input.length !== 2 * WORD_BYTES || !engine.has(address)) return undefined
  const [hash, z] = chunks(input, WORD_BYTES)
  const isHash = hash[0] === 1 && !isSmall(hash.toReversed())
  // Half a word of data after zeros is the end of a 48-byte element.
  const isElementEnd = isAllZero(z, 0, WORD_BYTES / 2) && !isAllZero(z, WORD_BYTES / 2, WORD_BYTES / 4)
  if (!isHash || isElementEnd || readInteger(z) >= BLS12_381.order) return undefined
  const message = `the input begins like a versioned hash, so it may be meant for ${name}, which is at address 10 in decimal: 0x0a, not 0x10`
  return { code: 'other-address', message, precompile: name }
}
