import { decompressBytes } from '../../../../precompiles/wire/compressed-points.js'
import { type CurveFormat, fieldNames } from '../../../../precompiles/wire/layout.js'
import { integerBytes, mod, readInteger } from '../../../core/integers.js'
import { joinBytes, leftPadded } from '../../../support/bytes.js'
import type { Hint } from '../hint.js'
import { BIT_REVERSED, type ByteOrder, LITTLE_ENDIAN, WRONG_ORDERS } from './byte-orders.js'
import { decompressBn254 } from './decompress.js'
import { chunks, isPoint, permutations } from './rule.js'
import { unpadded, WRONG_SPLITS } from './widths.js'

// The ways in which a point or an element of BN254 or BLS12-381 gets written. A message here lacks its subject.

export interface Form {
  readonly length: number
  /** The list is empty for the correct form. */
  readonly mistakes: readonly Hint[]
  readonly order?: ByteOrder
  readonly undo: (bytes: Uint8Array) => Uint8Array | undefined
}

/** Where an element lies in the bytes that were spent on it. */
interface Slot {
  readonly length: number
  /** Returns the element, if the rest of the slot is zeros. */
  readonly element: (slot: Uint8Array) => Uint8Array | undefined
  readonly mistake?: Hint
}

/** A mistake in the elements' places or values. */
interface Twist {
  readonly mistake: Hint
  readonly undo: (elements: Uint8Array[]) => Uint8Array[] | undefined
}

/** Zcash's flag for infinity, in the first byte of x. */
const INFINITY_FLAG = 0x40n

/** The sizes of one element of Fp, with and without its padding. */
export function sizesOf(format: CurveFormat): { fields: number; fieldBytes: number; elementBytes: number } {
  const fields = fieldNames(format).length
  const fieldBytes = format.bytes / fields
  return { fields, fieldBytes, elementBytes: fieldBytes - (format.padding ?? 0) }
}

function slotsOf(format: CurveFormat): Slot[] {
  const { fieldBytes, elementBytes } = sizesOf(format)
  const proper: Slot = { length: fieldBytes, element: (slot) => unpadded(slot, elementBytes, 'left') }
  if (!format.padding) return [proper]
  const needed = `but each needs ${format.padding} zero bytes in front`
  const behind: Hint = {
    code: 'padding-on-the-right',
    message: `the elements are padded on the right, ${needed}`,
  }
  const none: Hint = {
    code: 'missing-padding',
    message: `the elements are ${elementBytes} bytes long, ${needed}`,
  }
  return [
    proper,
    { length: fieldBytes, element: (slot) => unpadded(slot, elementBytes, 'right'), mistake: behind },
    { length: elementBytes, element: (slot) => slot, mistake: none },
    ...WRONG_SPLITS.map(({ mistake, join }) => ({ length: fieldBytes, element: join, mistake })),
  ]
}

/** Every other order of a point's elements, under the name of the commonest that it is. */
function misplacements(format: CurveFormat): Twist[] {
  const names = fieldNames(format)
  const halves: Record<string, string> = { 1032: 'each coordinate', 1023: 'x', '0132': 'y' }
  const first = format.on.curve === 'bn254' ? 'EIP-197 wants the imaginary' : 'EIP-2537 wants the real'
  return permutations([...names.keys()])
    .slice(1)
    .map((order) => {
      const swapped = halves[order.join('')]
      const given = order.map((i) => names[i]).join(', ')
      const mistake: Hint = swapped
        ? { code: 'g2-halves-swapped', message: `the halves of ${swapped} are swapped: ${first} half first` }
        : { code: 'wrong-order', message: `the order is ${given}, but must be ${names.join(', ')}` }
      return { mistake, undo: (elements) => elements.map((_, i) => elements[order.indexOf(i)]) }
    })
}

/** Changes the elements' values, and reduces them. */
function revalued(
  format: CurveFormat,
  mistake: Hint,
  change: (values: bigint[]) => bigint[] | undefined,
): Twist {
  const { elementBytes } = sizesOf(format)
  const write = (value: bigint): Uint8Array => integerBytes(mod(value, format.modulus()), elementBytes)
  return { mistake, undo: (elements) => change(elements.map((element) => readInteger(element)))?.map(write) }
}

export const NOT_REDUCED: Hint = { code: 'not-reduced', message: 'the value must be reduced modulo p first' }

function wrongValues(format: CurveFormat): Twist[] {
  const unreduced = revalued(format, NOT_REDUCED, (values) => values)
  if (!isPoint(format)) return [unreduced]
  const { fields, elementBytes } = sizesOf(format)
  const bits = BigInt(8 * elementBytes)
  const infinity: Hint = {
    code: 'infinity-form',
    message: 'infinity is in the form of a library, but must be all zeros',
  }
  function isInfinity(values: bigint[]): boolean {
    const [x, y] = [values.slice(0, fields / 2), values.slice(fields / 2)].map((half) =>
      half.reduce((a, b) => a + b),
    )
    return (x === 0n && y === 1n) || (x === INFINITY_FLAG << (bits - 8n) && y === 0n)
  }
  const negatedFrom = (minuend: bigint, what: string): Twist =>
    revalued(
      format,
      {
        code: 'wrong-negation',
        message: `y was subtracted from ${what}, but must be from the field modulus`,
      },
      (values) => values.map((value, i) => (i < fields / 2 ? value : value - minuend)),
    )
  return [
    revalued(format, infinity, (values) => (isInfinity(values) ? values.fill(0n) : undefined)),
    unreduced,
    negatedFrom(format.on.codec().group.order, 'the group order'),
    negatedFrom(1n << bits, `0 with overflow`),
  ]
}

function uncompressedForm(format: CurveFormat, slot: Slot, order?: ByteOrder, twist?: Twist): Form {
  const { fields, fieldBytes } = sizesOf(format)
  // Reversing all 64 bytes moves the padding too, and that is one mistake.
  const isReversedWhole =
    slot.mistake?.code === 'padding-on-the-right' && (order === LITTLE_ENDIAN || order === BIT_REVERSED)
  const mistakes = [
    isReversedWhole ? undefined : slot.mistake,
    order && { code: order.code, message: `the elements are ${order.description}` },
    twist?.mistake,
  ].filter((mistake) => mistake !== undefined)
  function undo(bytes: Uint8Array): Uint8Array | undefined {
    const bare = chunks(bytes, slot.length).map(slot.element)
    if (!bare.every((element) => element !== undefined)) return undefined
    const ordered = order ? bare.map(order.undo) : bare
    const elements = twist ? twist.undo(ordered) : ordered
    return elements && joinBytes(elements.map((element) => leftPadded(element, fieldBytes)))
  }
  return { length: fields * slot.length, mistakes, order, undo }
}

function compressedForm(format: CurveFormat): Form {
  const { fields, elementBytes } = sizesOf(format)
  const { curve, codec } = format.on
  return {
    length: (fields / 2) * elementBytes,
    mistakes: [{ code: 'compressed-point', message: 'it is compressed, but both x and y must be given' }],
    undo: (bytes) =>
      curve === 'bn254' ? decompressBn254(codec(), bytes) : decompressBytes(codec(), bytes, 'point'),
  }
}

/** The simplest first. A wrong byte order is combined only with the commonest other mistake. */
export function formsOf(format: CurveFormat): Form[] {
  const moves = isPoint(format) ? misplacements(format) : []
  const swaps = moves.filter(({ mistake }) => mistake.code === 'g2-halves-swapped')
  const twists = [...swaps, ...wrongValues(format), ...moves.filter((move) => !swaps.includes(move))]
  const forms = slotsOf(format).flatMap((slot) => [
    uncompressedForm(format, slot),
    ...WRONG_ORDERS.flatMap((order) =>
      [undefined, ...swaps].map((swap) => uncompressedForm(format, slot, order, swap)),
    ),
    ...twists.map((twist) => uncompressedForm(format, slot, undefined, twist)),
  ])
  if (isPoint(format)) forms.push(compressedForm(format))
  return forms.sort((a, b) => a.mistakes.length - b.mistakes.length)
}
