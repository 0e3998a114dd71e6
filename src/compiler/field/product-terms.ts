import { access, i32, range } from '../wasm/code.js'
import type { FunctionBuilder } from '../wasm/function-builder.js'
import {
  add,
  addMultiple,
  fits,
  hold,
  lowBits,
  mul,
  shiftRight,
  sub,
  type Word,
  wrappingMul,
  ZERO,
} from '../wasm/word.js'
import { type Layout, LIMB_BYTES } from './layout.js'

// This code is shaped for the engines' register allocators. A store follows each column: without one, V8 starts many
// columns at once and spills them. Portable products hold one factor in locals and load the other at each use. Wide
// Montgomery products load both, because a 128-bit sum takes six of JavaScriptCore's registers, and it would spill the sums.

/** The terms of each of the 2n columns of an unreduced value. */
export type Terms = Word[][]

/** Memory where a routine keeps words for later. */
export class WorkArea {
  static readonly BYTES = 1024
  private used = 0

  constructor(
    private readonly fn: FunctionBuilder,
    private readonly address: number,
  ) {}

  /** Stores the word, and returns its load. */
  readonly park: Keep = (word) => {
    const offset = this.address + this.used
    this.used += LIMB_BYTES
    if (this.used > WorkArea.BYTES) throw new Error('the work area is full')
    this.fn.emit(access('i64.store', i32(0), offset, word.code))
    return { ...word, code: access('i64.load', i32(0), offset) }
  }
}

function holdAll(fn: FunctionBuilder, limbs: readonly Word[]): Word[] {
  return limbs.map((limb) => hold(fn, limb))
}

/** Computes a word once, and keeps it in a local or in the work area. */
export type Keep = (word: Word) => Word

export function multiples(limbs: readonly Word[], factor: bigint, keep: Keep): readonly Word[] {
  return factor === 1n ? limbs : limbs.map((limb) => keep(addMultiple(ZERO, limb, factor)))
}

/** The terms of the sum of a[i] · b[j] by column. */
export function schoolbook(a: readonly Word[], b: readonly Word[], times = mul): Terms {
  return range(a.length + b.length - 1).map((k) =>
    a.flatMap((limb, i) => (b[k - i] ? [times(limb, b[k - i])] : [])),
  )
}

/** One level: about a fifth fewer products, and each third's locals fit in registers. */
function karatsuba(fn: FunctionBuilder, work: WorkArea, a: Word[], b: Word[]): Terms {
  const half = (a.length + 1) >> 1
  const [a0, a1, b0, b1] = [a, b].flatMap((limbs) => [limbs.slice(0, half), limbs.slice(half)])
  const folded = (low: Word[], high: Word[]): Word[] => low.map((limb, i) => add(limb, high[i] ?? ZERO))
  const columns = (x: Word[], y: Word[]): Word[] =>
    schoolbook(x, y, wrappingMul).map((terms) => terms.reduce(add))
  const parkAll = (words: Word[]): Word[] => words.map((word) => work.park(word))

  const low = parkAll(columns(a0, holdAll(fn, b0)))
  const high = parkAll(columns(a1, holdAll(fn, b1)))
  const mixed = columns(parkAll(folded(a0, a1)), holdAll(fn, folded(b0, b1)))
  // `mixed` may wrap. The difference is a0·b1 + a1·b0 all the same, and has that sum's interval.
  const cross = folded(columns(a0, b1), columns(a1, b0)).map((interval, k) => ({
    ...interval,
    code: sub(sub(mixed[k], low[k]), high[k] ?? ZERO).code,
  }))
  return range(2 * a.length).map((k) => [cross[k - half], low[k], high[k - 2 * half]].filter(Boolean))
}

/** The terms of (firstScale · a)(scale · a). */
export function squareTerms(a: readonly Word[], scale: bigint, keep: Keep, firstScale = 1n): Terms {
  const first = multiples(a, firstScale, keep)
  const single = scale === firstScale ? first : multiples(a, scale, keep)
  const doubled = [ZERO, ...multiples(a.slice(1), 2n * scale, keep)]
  const terms: Terms = range(2 * a.length).map(() => [])
  for (const i of a.keys()) {
    for (let j = i; j < a.length; j++) terms[i + j].push(mul(first[i], i === j ? single[j] : doubled[j]))
  }
  return terms
}

/** Returns the terms of a·b, or of a² if there is no b. */
export function productTerms(fn: FunctionBuilder, layout: Layout, work: WorkArea, [a, b]: Word[][]): Terms {
  if (!b) return squareTerms(a, 1n, (word) => hold(fn, word))
  // So few products that Karatsuba gains nothing.
  if (layout.kernels === 'wide') return [...schoolbook(a, b), []]
  // Reduction by a sparse prime leaves the multiplier so idle that fewer products gain nothing.
  const isSparse = layout.modulusLimbs.filter((limb) => limb === 0n).length >= layout.limbs / 3
  return isSparse ? [...schoolbook(a, holdAll(fn, b)), []] : karatsuba(fn, work, a, b)
}

/** The same total in as few words as hold it. */
export function merged(column: readonly Word[]): Word[] {
  const sums: Word[] = []
  for (const term of column) {
    const last = sums.at(-1)
    if (last && (last.isDouble || term.isDouble || fits(add(last, term))))
      sums[sums.length - 1] = add(last, term)
    else sums.push(term)
  }
  return sums
}

/** Times a small factor. A sum that this would overflow hands its high bits to the next column first. */
function scaled(fn: FunctionBuilder, bits: number, terms: Terms, factor: bigint): Terms {
  if (factor === 1n) return terms
  const times = (word: Word): Word => addMultiple(ZERO, word, factor)
  const result: Terms = terms.map(() => [])
  for (const [k, column] of terms.entries()) {
    for (const sum of merged(column)) {
      if (fits(times(sum))) {
        result[k].push(times(sum))
      } else {
        const whole = hold(fn, sum)
        result[k].push(times(lowBits(whole, bits)))
        result[k + 1].push(times(shiftRight(whole, bits)))
      }
    }
  }
  return result
}

export interface ScaledProduct {
  readonly scale: bigint
  /** The limbs of both factors, or of the one that is squared. */
  readonly factors: Word[][]
}

export function sumOfProducts(
  fn: FunctionBuilder,
  layout: Layout,
  work: WorkArea,
  products: readonly ScaledProduct[],
): Terms {
  const each = products.map((product, i) => {
    const [a, b] = product.factors
    // Wide limbs have the room to take the scale beforehand.
    if (layout.kernels === 'wide')
      return b
        ? schoolbook(a, multiples(b, product.scale, work.park))
        : squareTerms(a, product.scale, work.park)
    const terms = productTerms(fn, layout, work, product.factors)
    // One product's locals at a time: all but the last wait in memory.
    const ready =
      i === products.length - 1 ? terms : terms.map((column) => merged(column).map((word) => work.park(word)))
    return scaled(fn, layout.bits, ready, product.scale)
  })
  return range(2 * layout.limbs).map((k) => each.flatMap((terms) => terms[k] ?? []))
}
