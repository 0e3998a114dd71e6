import { PrecompileError, setStackRecording } from '../../../../precompiles/wire/errors.js'
import { WORD_BYTES } from '../../../../precompiles/wire/input.js'
import { type Format, type Layout, pack, spansOf, unpack } from '../../../../precompiles/wire/layout.js'
import { readInteger } from '../../../core/integers.js'
import { isAllZero } from '../../../support/bytes.js'
import type { Hint, HintCode } from '../hint.js'

/** The first items of a long input are enough to recognise it. */
export const ITEMS_TO_LOOK_AT = 16

/** How strongly the bytes support a repair, from the weakest to the strongest. */
export const CONFIDENCE_RANK = {
  /** Nothing in the bytes supports it. It ranks like a weak repair, and is never combined with another guess. */
  guess: 0,
  /** It fits so many inputs that it gives way to any reading with fewer mistakes. */
  weak: 1,
  likely: 2,
  /** The bytes show it so clearly that readings without it are dropped. */
  evident: 3,
} as const

/** An input with some supposed mistakes undone, yet to be tested. */
export interface Repair {
  readonly input: Uint8Array
  readonly hints: readonly Hint[]
  readonly confidence: keyof typeof CONFIDENCE_RANK
}

export interface Setting {
  readonly layout: Layout
  /** Whether success proves a guess, as it does where a point, a proof or a known signer must come out right. */
  readonly isProvable: boolean
  /** Whether the gas covers an input. Reading every point of one that it does not could take any time. */
  readonly isPaid: (input: Uint8Array) => boolean
}

/** Undoes one kind of mistake, in each way that fits. It never changes its input. */
export type Rule = (input: Uint8Array, setting: Setting) => Iterable<Repair>

export function repair(
  input: Uint8Array,
  code: HintCode,
  message: string,
  confidence: Repair['confidence'] = 'likely',
): Repair {
  return { input, hints: [{ code, message }], confidence }
}

export function guess(input: Uint8Array, code: HintCode, message: string): Repair {
  return repair(input, code, message, 'guess')
}

/** Returns the result of `read`, or the error with which a decoder refused the bytes. */
export function caught<T>(read: () => T): T | PrecompileError {
  const recordedStacks = setStackRecording(false)
  try {
    return read()
  } catch (error) {
    if (error instanceof PrecompileError) return error
    throw error
  } finally {
    setStackRecording(recordedStacks)
  }
}

/** Returns the result of `read`, or undefined if a decoder refuses the bytes. */
export function attempt<T>(read: () => T): T | undefined {
  const result = caught(read)
  return result instanceof PrecompileError ? undefined : result
}

export function hasPart({ parts }: Layout, key: string): boolean {
  return parts.some((part) => part.key === key)
}

/** Whether every part has a fixed length. */
export function isFixed({ parts }: Layout): boolean {
  return parts.every(({ format }) => format.bytes)
}

export function isPoint({ kind }: Format): boolean {
  return kind === 'point' || kind === 'point2'
}

export function hasPoints({ parts }: Layout): boolean {
  return parts.some(({ format }) => isPoint(format))
}

/** Whether the layout holds points or elements of BN254 or BLS12-381. */
export function isOnCurves({ parts }: Layout): boolean {
  return parts.some(({ format }) => format.on)
}

/** The length of one item, with the lengths that it declares. */
export function neededBytes(layout: Layout, input: Uint8Array): number {
  return spansOf({ parts: layout.parts }, input).reduce((total, { length }) => total + length, 0)
}

/** Whether the layout accounts for every byte, and none is missing. */
export function fitsExactly(layout: Layout, input: Uint8Array): boolean {
  const needed = neededBytes(layout, input)
  return layout.item ? input.length > 0 && input.length % needed === 0 : input.length === needed
}

/** A copy of one item with some of its parts replaced, by key. */
export function withParts(layout: Layout, input: Uint8Array, parts: Record<string, Uint8Array>): Uint8Array {
  return pack(layout, { ...unpack(layout, input), ...parts })
}

export function isSmall(number: Uint8Array): boolean {
  return isAllZero(number, 0, number.length / 2)
}

/** A word as a count: rounded above 2^53, and infinite past the end. */
export function countAt(input: Uint8Array, offset: number): number {
  if (offset + WORD_BYTES > input.length) return Number.POSITIVE_INFINITY
  return Number(readInteger(input, offset, WORD_BYTES))
}

export function chunks(bytes: Uint8Array, size: number): Uint8Array[] {
  return Array.from({ length: bytes.length / size }, (_, i) => bytes.subarray(i * size, (i + 1) * size))
}

/** The given order comes first. */
export function permutations<T>(items: readonly T[]): T[][] {
  if (items.length < 2) return [[...items]]
  return items.flatMap((first, i) => permutations(items.toSpliced(i, 1)).map((rest) => [first, ...rest]))
}
