import { invertMod } from '../../core/integers.js'
import { access, type Code, i32, range } from '../wasm/code.js'
import type { FunctionBuilder } from '../wasm/function-builder.js'
import {
  add,
  addMultiple,
  balancedLowBits,
  hold,
  mul,
  shiftLeft,
  sub,
  type Word,
  ZERO,
} from '../wasm/word.js'
import { type Layout, LIMB_BYTES } from './layout.js'
import { Columns, loadLimbs, modulusTerms, storeLimb } from './limbs.js'
import { negatedQuotient } from './quotient.js'

// These routines are shaped for V8's register allocator. One factor is held in locals and the other is loaded
// at each use, and a store follows each column: without one, V8 starts many columns at once and spills them.

/** The terms of each of the 2n columns of a wide value. */
type Terms = Word[][]

/** Stores a word in the routine's work area, and returns its load. */
type Park = (word: Word) => Word

export function workAreaBytes(layout: Layout): number {
  return 4 * layout.limbs * LIMB_BYTES
}

function parking(fn: FunctionBuilder, workArea: number): Park {
  let next = workArea
  return (word) => {
    const offset = next
    next += LIMB_BYTES
    fn.emit(access('i64.store', i32(0), offset, word.code))
    return { ...word, code: access('i64.load', i32(0), offset) }
  }
}

/** The terms of the sum of a[i] · b[j] by column. */
function schoolbook(a: readonly Word[], b: readonly Word[]): Terms {
  return range(a.length + b.length - 1).map((k) =>
    a.flatMap((limb, i) => (b[k - i] ? [mul(limb, b[k - i])] : [])),
  )
}

function productTerms(fn: FunctionBuilder, layout: Layout, park: Park): Terms {
  const a = loadLimbs(layout, fn.parameter('a').get, layout.operand)
  const b = loadLimbs(layout, fn.parameter('b').get, layout.secondFactor)
  // Reduction by a sparse prime leaves the multiplier so idle that fewer products gain nothing.
  const isSparse = layout.modulusLimbs.filter((limb) => limb === 0n).length >= layout.limbs / 3
  return isSparse
    ? [
        ...schoolbook(
          a,
          b.map((limb) => hold(fn, limb)),
        ),
        [],
      ]
    : karatsuba(fn, a, b, park)
}

/** One level: about a fifth fewer products, and each third's locals fit in registers. */
function karatsuba(fn: FunctionBuilder, a: Word[], b: Word[], park: Park): Terms {
  const half = (a.length + 1) >> 1
  const [a0, a1, b0, b1] = [a, b].flatMap((limbs) => [limbs.slice(0, half), limbs.slice(half)])
  const folded = (low: Word[], high: Word[]): Word[] => low.map((limb, i) => add(limb, high[i] ?? ZERO))
  const columns = (x: Word[], y: Word[]): Word[] => schoolbook(x, y).map((terms) => terms.reduce(add))
  const multiply = (x: Word[], y: Word[]): Word[] =>
    columns(
      x,
      y.map((limb) => hold(fn, limb)),
    )

  const low = multiply(a0, b0).map(park)
  const high = multiply(a1, b1).map(park)
  const mixed = multiply(folded(a0, a1).map(park), folded(b0, b1))
  // `mixed` may wrap. The difference is a0·b1 + a1·b0 all the same, and has that sum's interval.
  const cross = folded(columns(a0, b1), columns(a1, b0)).map((interval, k) => ({
    ...interval,
    code: sub(sub(mixed[k], low[k]), high[k] ?? ZERO).code,
  }))
  return range(2 * a.length).map((k) => [cross[k - half], low[k], high[k - 2 * half]].filter(Boolean))
}

function squareTerms(fn: FunctionBuilder, layout: Layout): Terms {
  const a = loadLimbs(layout, fn.parameter('a').get, layout.operand)
  const doubled = a.map((limb) => hold(fn, shiftLeft(limb, 1)))
  const terms: Terms = range(2 * layout.limbs).map(() => [])
  for (const i of a.keys()) {
    for (let j = i; j < a.length; j++) terms[i + j].push(mul(a[i], i === j ? a[i] : doubled[j]))
  }
  return terms
}

/**
 * Divides by R, a limb at a time. All limbs but the last are folded upwards with the constant 2^-bits mod p,
 * which takes one product less than a Montgomery step and has half its latency. Only the last limb needs that
 * step, to keep the result small. A limb of `out` is written after the last read of that limb of an operand.
 */
function reduceTerms(fn: FunctionBuilder, layout: Layout, out: Code, terms: Terms, park?: Park): void {
  const { limbs, bits, modulus } = layout
  const columns = new Columns(fn, bits)
  const foldingLimbs = layout.split(layout.limbInverse)
  for (const k of range(limbs - 1)) {
    const low = hold(fn, columns.add(...terms[k]).nextUnsigned())
    park?.(low)
    for (const [j, factor] of foldingLimbs.entries()) terms[k + 1 + j].push(addMultiple(ZERO, low, factor))
  }

  const last = columns.add(...terms[limbs - 1]).peek()
  const [clearing, ...higher] = modulusTerms(
    layout,
    hold(fn, balancedLowBits(last, bits, -invertMod(modulus, layout.weight(1)))),
  )
  columns.add(clearing).nextUnsigned()
  for (const i of range(limbs)) {
    columns.add(...terms[limbs + i], higher[i] ?? ZERO)
    storeLimb(fn, out, i, i < limbs - 1 ? columns.nextBalanced() : columns.rest())
  }
}

export interface ProductKind {
  /** The routine takes (out, a) and not (out, a, b). */
  readonly square: boolean
  /** The result is a·b with limbs in [0, 2^bits), and not a·b / R. */
  readonly wide: boolean
}

export function emitProduct(
  fn: FunctionBuilder,
  layout: Layout,
  workArea: number,
  { square, wide }: ProductKind,
): void {
  const out = fn.parameter('out').get
  const park = parking(fn, workArea)
  const terms = square ? squareTerms(fn, layout) : productTerms(fn, layout, park)
  if (!wide) {
    reduceTerms(fn, layout, out, terms, park)
    return
  }
  const columns = new Columns(fn, layout.bits)
  for (const [k, column] of terms.entries()) {
    columns.add(...column)
    storeLimb(fn, out, k, k < terms.length - 1 ? columns.nextUnsigned() : columns.rest())
  }
}

/** (out, wide): wide / R. With `tighten`, a multiple of p·R comes off first, for one more row of products. */
export function emitReduction(fn: FunctionBuilder, layout: Layout, tighten: boolean): void {
  const out = fn.parameter('out').get
  const wide = loadLimbs(layout, fn.parameter('wide').get, layout.wideOperand, 2 * layout.limbs)
  const terms = wide.map((limb) => [limb])
  if (tighten) {
    const below = layout.belowTop(layout.wideOperand.limb, wide.length) / layout.radix + 1n
    const quotient = hold(fn, negatedQuotient(layout, wide[wide.length - 1], below))
    for (const [j, term] of modulusTerms(layout, quotient).entries()) terms[layout.limbs + j].push(term)
  }
  reduceTerms(fn, layout, out, terms)
}
