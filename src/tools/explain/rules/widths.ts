import { WORD_BYTES } from '../../../../precompiles/wire/input.js'
import { fieldNames, itemBytes, type Layout, type Part } from '../../../../precompiles/wire/layout.js'
import { isAllZero, joinBytes, leftPadded } from '../../../support/bytes.js'
import { counted, listed } from '../../../support/words.js'
import { fieldSpans } from '../fields.js'
import type { Hint, HintCode } from '../hint.js'
import { chunks, guess, type Repair, type Setting } from './rule.js'

// A part takes more bytes than it should, or fewer.

/** The widths of Solidity's usual integer types below a word. */
export const NARROW_WIDTHS = [1, 2, 4, 8, 16]
/** The parts that a program may well hold in such a type. */
const SMALL_NUMBERS = ['rounds', 'scalar', 'z', 'y']
/** BLAKE2 works on 64-bit words, so its parts are often arrays of those. */
export const LANE_BYTES = 8
const MAX_DROPPED_ZEROS = 3

type Side = 'left' | 'right'

/** One way in which a part may have been written. */
interface Width {
  readonly part: Part
  readonly length: number
  readonly code?: HintCode
  /** Describes the mistake, unless the code and the length do. */
  readonly message?: string
  readonly undo: (bytes: Uint8Array) => Uint8Array | undefined
}

interface Split {
  readonly mistake: Hint
  readonly join: (words: Uint8Array) => Uint8Array | undefined
}

export function wholeWords(bytes: number): number {
  return Math.ceil(bytes / WORD_BYTES) * WORD_BYTES
}

/** The `length` bytes that are left, if the rest is zeros on that side. */
export function unpadded(cell: Uint8Array, length: number, side: Side): Uint8Array | undefined {
  const padding = cell.length - length
  if (side === 'left') return isAllZero(cell, 0, padding) ? cell.subarray(padding) : undefined
  return isAllZero(cell, length, padding) ? cell.subarray(0, length) : undefined
}

const HALF_WORD = WORD_BYTES / 2
const SPLIT_BYTES = WORD_BYTES + HALF_WORD

/** Of two words in four halves, `order` gives the three that hold the value, and then the one that is zero. */
function split(code: HintCode, message: string, order: readonly number[]): Split {
  function join(words: Uint8Array): Uint8Array | undefined {
    const halves = chunks(words, HALF_WORD)
    return unpadded(joinBytes(order.map((i) => halves[i])), SPLIT_BYTES, 'right')
  }
  return { mistake: { code, message }, join }
}

/** The wrong ways to store 48 bytes in two words, other than with all padding at one end. */
export const WRONG_SPLITS: readonly Split[] = [
  split('words-swapped', 'the low word of each 48-byte value comes before its high word', [3, 0, 1, 2]),
  split(
    'wrong-split',
    'each 48-byte value is split into 32 and 16 bytes, with zeros in between',
    [0, 1, 3, 2],
  ),
  split(
    'wrong-split',
    'the high 16 bytes of each 48-byte value are left-aligned, as in a bytes16',
    [0, 2, 3, 1],
  ),
]

/** A part in pieces of `size` bytes, each padded to `cell`. */
function inCells(part: Part, size: number, cell: number, side: Side): Width {
  return {
    part,
    length: ((part.format.bytes as number) / size) * cell,
    code: cell === wholeWords(size) ? 'abi-encoded' : 'padded-number',
    undo(bytes) {
      const pieces = chunks(bytes, cell).map((each) => unpadded(each, size, side))
      return pieces.every((piece) => piece !== undefined) ? joinBytes(pieces) : undefined
    },
  }
}

function widthsOf(part: Part, { parts }: Layout): Width[] {
  const { format, key = '' } = part
  const bytes = format.bytes as number
  const widths: Width[] = [{ part, length: bytes, undo: (same) => same }]
  if (format.on) return widths
  for (const size of new Set([bytes, bytes / fieldNames(format).length])) {
    const sides: Side[] = format.kind === 'boolean' ? ['left'] : ['left', 'right']
    if (size % WORD_BYTES) widths.push(...sides.map((side) => inCells(part, size, wholeWords(size), side)))
  }
  if (bytes === SPLIT_BYTES)
    widths.push(
      ...WRONG_SPLITS.map(({ mistake, join }) => ({ part, length: 2 * WORD_BYTES, ...mistake, undo: join })),
    )
  if (format.kind === 'bytes' && bytes >= 2 * WORD_BYTES)
    widths.push(inCells(part, LANE_BYTES, WORD_BYTES, 'right'))
  if (parts.some((other) => other.format.padding)) widths.push(inCells(part, bytes, 2 * WORD_BYTES, 'left'))
  for (const length of SMALL_NUMBERS.includes(key) ? NARROW_WIDTHS : []) {
    // Zeros would be the front of a number that is merely cut short.
    const undo: Width['undo'] = (narrow) =>
      isAllZero(narrow, 0, length) ? undefined : leftPadded(narrow, bytes)
    if (length < bytes) widths.push({ part, length, code: 'packed-number', undo })
  }
  return widths
}

function hintsOf(widths: readonly Width[]): Hint[] {
  const hints = widths.flatMap((width) => {
    const { part, length, code, message } = width
    const { name, format } = part
    if (!code || code === 'abi-encoded') return []
    const alike = widths.filter((other) => other.message === message)
    const names = listed(alike.map((other) => other.part.name))
    if (message) return alike[0] === width ? { code, message: `${names}: ${message}` } : []
    return { code, message: `${name}: ${counted(length, 'byte')} long, but must be ${format.bytes}` }
  })
  const names = widths.filter(({ code }) => code === 'abi-encoded').map(({ part }) => part.name)
  const message = `${listed(names)}: padded to whole words, as by abi.encode or in any array, but must be packed`
  return names.length ? [{ code: 'abi-encoded', message }, ...hints] : hints
}

function undone(input: Uint8Array, widths: readonly Width[]): Uint8Array | undefined {
  const pieces: Uint8Array[] = []
  for (let offset = 0; offset < input.length; ) {
    const { length, undo } = widths[pieces.length % widths.length]
    const piece = undo(input.subarray(offset, offset + length))
    if (!piece) return undefined
    pieces.push(piece)
    offset += length
  }
  return joinBytes(pieces)
}

/** Each choice of widths that accounts for the input's length. All items are taken to be written alike. */
export function* wrongWidths(input: Uint8Array, { layout, isProvable, isPaid }: Setting): Iterable<Repair> {
  if (layout.item && !isPaid(input)) return
  const choices = layout.parts.reduce<Width[][]>(
    (earlier, part) => widthsOf(part, layout).flatMap((width) => earlier.map((widths) => [...widths, width])),
    [[]],
  )
  for (const widths of choices.slice(1)) {
    const size = widths.reduce((total, { length }) => total + length, 0)
    const repaired =
      (layout.item ? input.length % size === 0 : input.length === size) && undone(input, widths)
    // Padding shows in the bytes, but any byte passes for a narrow number.
    const isGuess = !isProvable && widths.every(({ code }) => !code || code === 'packed-number')
    if (repaired) yield { input: repaired, hints: hintsOf(widths), confidence: isGuess ? 'guess' : 'likely' }
  }
}

/** Big-number libraries write a number in its fewest bytes, which fails once in 256 times. */
export function* droppedZeros(input: Uint8Array, { layout, isProvable }: Setting): Iterable<Repair> {
  const missing = itemBytes(layout) - input.length
  if (!isProvable || layout.item || missing < 1 || missing > MAX_DROPPED_ZEROS) return
  for (const { name, offset } of fieldSpans(layout, input)) {
    // Any scalar is valid, so success would prove nothing.
    if (name === 'scalar') continue
    const filled = joinBytes([input.subarray(0, offset), new Uint8Array(missing), input.subarray(offset)])
    yield guess(filled, 'zeros-dropped', `${name}: ${counted(missing, 'zero byte')} in front must be kept`)
  }
}
