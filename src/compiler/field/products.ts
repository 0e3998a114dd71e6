import { invertMod } from '../../core/integers.js'
import { access, type Code, range } from '../wasm/code.js'
import type { FunctionBuilder } from '../wasm/function-builder.js'
import { balancedLowBits, exact, hold, mul, shiftLeft, type Word } from '../wasm/word.js'
import { type Layout, WIDE_LIMB_BYTES } from './layout.js'
import { Columns, modulusTerms, narrowLimbs, storeLimb, wideLimbs } from './limbs.js'
import { negatedQuotient } from './quotient.js'

/** The terms of each of the 2n columns of a wide value. */
type Terms = Word[][]

function emptyTerms(layout: Layout): Terms {
  return range(2 * layout.limbs).map(() => [])
}

/** Takes the routine's operands as its next parameters: one for a square, else two. */
function productTerms(fn: FunctionBuilder, layout: Layout, square: boolean): Terms {
  const operand = (name: string): Word[] =>
    narrowLimbs(layout, fn.parameter(name).get).map((limb) => hold(fn, limb))
  const terms = emptyTerms(layout)
  const a = operand('a')
  const b = square ? a.map((limb) => hold(fn, shiftLeft(limb, 1))) : operand('b')
  for (const i of a.keys()) {
    for (const j of b.keys()) {
      if (!square || i < j) terms[i + j].push(mul(a[i], b[j]))
      else if (i === j) terms[i + j].push(mul(a[i], a[i]))
    }
  }
  return terms
}

/** Montgomery reduction by product scanning. A limb of `out` is written after the last use of that of an operand. */
function reduceTerms(fn: FunctionBuilder, layout: Layout, out: Code, terms: Terms): void {
  const { limbs, bits, modulus } = layout
  const negatedInverse = -invertMod(modulus, layout.weight(1))
  const columns = new Columns(fn, bits)
  for (const k of range(limbs)) {
    const m = hold(fn, balancedLowBits(columns.add(...terms[k]).peek(), bits, negatedInverse))
    const [clearing, ...higher] = modulusTerms(layout, m)
    columns.add(clearing).nextUnsigned()
    for (const [j, term] of higher.entries()) terms[k + 1 + j].push(term)
  }
  for (const i of range(limbs)) {
    columns.add(...terms[limbs + i])
    storeLimb(fn, out, i, i < limbs - 1 ? columns.nextBalanced() : columns.rest())
  }
}

/** (out, a, b), or (out, a) for a square: a·b / R. */
export function emitProduct(fn: FunctionBuilder, layout: Layout, square: boolean): void {
  const out = fn.parameter('out').get
  reduceTerms(fn, layout, out, productTerms(fn, layout, square))
}

/** (out, a, b), or (out, a) for a square: a·b as a wide value with limbs in [0, 2^bits). */
export function emitWideProduct(fn: FunctionBuilder, layout: Layout, square: boolean): void {
  const out = fn.parameter('out').get
  const terms = productTerms(fn, layout, square)
  const columns = new Columns(fn, layout.bits)
  for (const [k, column] of terms.entries()) {
    columns.add(...column)
    const limb = k < terms.length - 1 ? columns.nextUnsigned() : columns.rest()
    fn.emit(access('i64.store', out, k * WIDE_LIMB_BYTES, exact(limb)))
  }
}

/** (out, wide): wide / R. With `tighten`, a multiple of p·R comes off first, for one more row of products. */
export function emitReduction(fn: FunctionBuilder, layout: Layout, tighten: boolean): void {
  const out = fn.parameter('out').get
  const wide = wideLimbs(layout, fn.parameter('wide').get)
  const terms = wide.map((limb) => [limb])
  if (tighten) {
    const below = layout.belowTop(layout.wideOperand.limb, wide.length) / layout.radix + 1n
    const quotient = hold(fn, negatedQuotient(layout, wide[wide.length - 1], below))
    for (const [j, term] of modulusTerms(layout, quotient).entries()) terms[layout.limbs + j].push(term)
  }
  reduceTerms(fn, layout, out, terms)
}
