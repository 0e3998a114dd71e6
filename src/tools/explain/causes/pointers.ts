import { WORD_BYTES } from '../../../../precompiles/wire/input.js'
import { itemBytes, partName, spansOf, takesAnyBytes } from '../../../../precompiles/wire/layout.js'
import { joinBytes } from '../../../support/bytes.js'
import { listed } from '../../../support/words.js'
import type { Hint } from '../hint.js'
import type { Call } from '../readings.js'
import { chunks, countAt, fitsExactly, hasPart, ITEMS_TO_LOOK_AT, isPoint, isSmall } from '../rules/rule.js'
import { looksLikeInput } from './evidence.js'

// The call reads the wrong memory.

/** Solidity allocates from 0x80, and 16 MiB of memory would cost more gas than a block has. */
const POINTERS = { least: 0x80, limit: 2 ** 24 }

/** The first word counts the bytes or the words of the input, or those of a longer buffer. */
export function lengthWord({ layout, input }: Call): Hint | undefined {
  const count = countAt(input, 0)
  const rest = input.subarray(WORD_BYTES)
  // Any data may begin with a small number, but few begin with their own length.
  if (takesAnyBytes(layout) && (count !== input.length || count <= 2 * WORD_BYTES)) return undefined
  if (isPointer(count) && isPointer(countAt(rest, 0)) && !hasPart(layout, 'modulusLength')) return undefined
  // MODEXP's own first word is a length.
  if (hasPart(layout, 'modulusLength') && fitsExactly(layout, input) && looksLikeInput(layout, input))
    return undefined
  const isBytes = count === input.length && rest.length > 0
  const coversInput = count < POINTERS.limit && count * WORD_BYTES >= input.length
  // Forge prints only the lowest byte of ECRECOVER's v, so that word cannot be checked.
  if (!isBytes && !(coversInput && looksLikeInput(layout, rest))) return undefined
  const array = count < input.length ? 'a dynamic array' : 'a bytes value'
  const message = `the first word is ${count}, which looks like the length of ${array}: the pointer must skip that word, or the last 32 bytes of the data are not sent`
  return { code: 'length-word', message }
}

export function pointerTooFar({ layout, input }: Call): Hint | undefined {
  if (input.length < itemBytes(layout) || takesAnyBytes(layout) || looksLikeInput(layout, input))
    return undefined
  const shifted = joinBytes([new Uint8Array(WORD_BYTES), input.subarray(0, -WORD_BYTES)])
  // MODEXP's lengths are small in either position, but the modulus length is then an operand.
  const isShifted = hasPart(layout, 'modulusLength')
    ? countAt(input, 2 * WORD_BYTES) >= POINTERS.limit && looksLikeInput(layout, shifted, WORD_BYTES)
    : looksLikeInput(layout, shifted, layout.parts.length > 1 ? 1 : 0)
  if (!isShifted) return undefined
  const message =
    'the values are valid one word further on, so the first word was not sent: a fixed-size array or a struct has no length word to skip'
  return { code: 'pointer-too-far', message }
}

function isPointer(value: number): boolean {
  return value >= POINTERS.least && value < POINTERS.limit
}

/** Two neighbouring words a whole number of words apart, or one aligned word in a point among large values. */
export function memoryPointers({ layout, input }: Call): Hint | undefined {
  if (takesAnyBytes(layout)) return undefined
  const words = spansOf(layout, input, ITEMS_TO_LOOK_AT)
    .filter(({ part }) => !part.key?.endsWith('Length'))
    .flatMap(({ part, index, offset, length }) =>
      chunks(input.subarray(offset, offset + Math.min(length, itemBytes(layout))), WORD_BYTES).map(
        (word) => ({
          name: partName(layout, index, part),
          value: countAt(word, 0),
          isLarge: !isSmall(word),
          isCoordinate: isPoint(part.format) && !part.format.padding,
        }),
      ),
    )
  const pointers = words.filter(({ value, isCoordinate }, i) => {
    const neighbours = [words[i - 1], words[i + 1]].filter(Boolean)
    const isApart = (other: { value: number }): boolean =>
      isPointer(other.value) && other.value !== value && (other.value - value) % WORD_BYTES === 0
    const isAlone = isCoordinate && value % WORD_BYTES === 0 && neighbours.some(({ isLarge }) => isLarge)
    return isPointer(value) && (isAlone || neighbours.some(isApart))
  })
  // Small operands are usual for MODEXP, so all three must look like successive allocations.
  const isRising = pointers.every(({ value }, i) => i === 0 || value > pointers[i - 1].value)
  if (hasPart(layout, 'modulusLength') ? pointers.length < 3 || !isRising : pointers.length === 0)
    return undefined
  const values = listed(pointers.slice(0, 2).map(({ value }) => `0x${value.toString(16)}`))
  const subject = pointers.length > 1 ? 'look like memory addresses' : 'looks like a memory address'
  const message = `${pointers[0].name}: ${values} ${subject}; in memory, an array or a struct holds pointers to its nested members, not their values`
  return { code: 'memory-pointers', message }
}
