import { WORD_BYTES } from '../../../../precompiles/wire/input.js'
import { fieldNames, unpack } from '../../../../precompiles/wire/layout.js'
import { listed } from '../../../support/words.js'
import type { HintCode } from '../hint.js'
import { chunks, fitsExactly, guess, type Repair, type Setting } from './rule.js'

export interface ByteOrder {
  readonly code: HintCode
  /** Completes "the value is …". */
  readonly description: string
  /** Returns a new array. */
  readonly undo: (bytes: Uint8Array) => Uint8Array
}

function mirrorEachByte(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes).map((byte) => {
    let mirrored = 0
    for (let bit = 0; bit < 8; bit++) mirrored |= ((byte >> bit) & 1) << (7 - bit)
    return mirrored
  })
}

export const LITTLE_ENDIAN: ByteOrder = {
  code: 'little-endian',
  description: 'little-endian, but must be big-endian',
  undo: (bytes) => bytes.toReversed(),
}

export const BIT_REVERSED: ByteOrder = {
  code: 'bit-reversed',
  description: 'bit-reversed, but the highest bit must come first',
  undo: (bytes) => mirrorEachByte(bytes).reverse(),
}

export const WRONG_ORDERS: readonly ByteOrder[] = [
  LITTLE_ENDIAN,
  BIT_REVERSED,
  { code: 'bit-reversed', description: 'bit-reversed within each byte', undo: mirrorEachByte },
]

/** Each wrong byte order on each set of the parts that consist of words. A set comes before those that hold it. */
export function* reversedWords(input: Uint8Array, { layout, isProvable }: Setting): Iterable<Repair> {
  if (!isProvable || !fitsExactly(layout, input)) return
  const ofWords = layout.parts.filter(({ format }) => format.bytes === WORD_BYTES * fieldNames(format).length)
  for (const { code, description, undo } of WRONG_ORDERS) {
    for (let set = 1; set < 2 ** ofWords.length; set++) {
      const chosen = ofWords.filter((_, i) => (set >> i) & 1)
      const copy = new Uint8Array(input)
      const views = unpack(layout, copy)
      for (const word of chosen.flatMap(({ key }) => chunks(views[key as string], WORD_BYTES)))
        word.set(undo(word))
      const subject = `${listed(chosen.map(({ name }) => name))} ${chosen.length > 1 ? 'are' : 'is'}`
      yield guess(copy, code, `${subject} ${description}`)
    }
  }
}
