import { WORD_BYTES } from '../../../../precompiles/wire/input.js'
import { itemBytes, takesAnyBytes } from '../../../../precompiles/wire/layout.js'
import { counted } from '../../../support/words.js'
import type { Hint } from '../hint.js'
import { type Call, hasAnswer } from '../readings.js'
import { fitsExactly, hasPart, isFixed } from '../rules/rule.js'
import { looksLikeInput } from './evidence.js'

// The data is right, and the size that the call gives is wrong.

const MAX_USUAL_ITEMS = 8
/** MODEXP's three lengths, and at least a word for each operand. */
const MIN_MODEXP_WORDS = 6

export function sizeInWords({ layout, input }: Call): Hint | undefined {
  const { length } = input
  if (length === 0 || takesAnyBytes(layout)) return undefined
  const words = Math.ceil(itemBytes(layout) / WORD_BYTES)
  const isWords = layout.item
    ? length % words === 0 && length % WORD_BYTES !== 0 && length <= MAX_USUAL_ITEMS * words
    : isFixed(layout)
      ? length === words
      : length >= MIN_MODEXP_WORDS && length < WORD_BYTES && !input.some(Boolean)
  if (!isWords && !(layout.item && length <= MAX_USUAL_ITEMS)) return undefined
  const [unit, bytes] = isWords ? ['word', WORD_BYTES] : [layout.item as string, itemBytes(layout)]
  const needed = layout.item || !isFixed(layout) ? length * bytes : itemBytes(layout)
  const message = `the input size is ${length}, which looks like a number of ${unit}s, but a call's size counts bytes: here ${needed}`
  return { code: 'size-in-words', message }
}

/** 80 for 0x80, or 0x128 for 128. */
export function sizeInOtherRadix({ layout, input }: Call): Hint | undefined {
  if (!isFixed(layout) || fitsExactly(layout, input)) return undefined
  if (!looksLikeInput(layout, input.subarray(0, itemBytes(layout)))) return undefined
  const { length } = input
  const hex = length.toString(16)
  const isRight = (size: number): boolean =>
    layout.item ? size % itemBytes(layout) === 0 : size === itemBytes(layout)
  if (isRight(Number.parseInt(String(length), 16)) && length % WORD_BYTES !== 0)
    return {
      code: 'wrong-size',
      message: `the input size is ${length} in decimal, where 0x${length} would fit`,
    }
  if (/^\d+$/.test(hex) && isRight(Number(hex)))
    return { code: 'wrong-size', message: `the input size is 0x${hex}, where ${hex} in decimal would fit` }
  return undefined
}

/** Suggests a cause for a call that failed or was rejected for its length. */
export function wrongSize(call: Call): Hint | undefined {
  const { precompile, layout, input, engine, gasLimit, result } = call
  if (!isFixed(layout) || fitsExactly(layout, input) || (layout.padded && result.ok)) return undefined
  if (hasAnswer(call)) return undefined
  if (input.length === 0)
    return {
      code: 'wrong-size',
      message: 'the input size is 0: look for an empty array, or swapped arguments of the call',
    }
  const size = itemBytes(layout)
  const whole = layout.item ? input.length - (input.length % size) : size
  const excess = input.length - whole
  if (whole > 0 && excess > 0) {
    const { ok, output } = engine.call(precompile.address, input.subarray(0, whole), gasLimit)
    // Any whole items of an MSM succeed, so there success shows nothing.
    if (ok && (layout.item ? layout.item === 'pair' && output.at(-1) === 1 : output.length > 0)) {
      const message = `the first ${whole} bytes are a valid input, so the input size is ${counted(excess, 'byte')} too large`
      return { code: 'wrong-size', message }
    }
  }
  // A size argument is a whole number of words. An input that ends elsewhere was damaged in some other way.
  if ((excess > 0 && !layout.item) || input.length % WORD_BYTES !== 0) return undefined
  // P256VERIFY's only checkable part is its last.
  if (!hasPart(layout, 'publicKey') && !looksLikeInput(layout, input)) return undefined
  const fitting = layout.item ? [whole, whole + size].filter(Boolean).join(' or ') : size
  const message = `the input size is ${input.length} where ${fitting} would fit: check the size argument, and that no value was left out`
  return { code: 'wrong-size', message }
}
