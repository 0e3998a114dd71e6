import { abs, centred, invertMod } from '../../core/integers.js'
import { type Code, range } from '../wasm/code.js'
import type { FunctionBuilder } from '../wasm/function-builder.js'
import { add, addMultiple, balancedLowBits, hold, shiftRight, type Word, ZERO } from '../wasm/word.js'
import { emitAlignedProductSum } from './aligned-product.js'
import type { Bound, Layout } from './layout.js'
import { Columns, loadLimbs, modulusTerms, storeCarried, storeLimb } from './limbs.js'
import { productTerms, sumOfProducts, type Terms, type WorkArea } from './product-terms.js'
import { reduceFromTop } from './pseudo-mersenne.js'
import { negatedQuotient } from './quotient.js'

/** What a routine accepts of a product's factors: one bound for a square, else two. */
export type Factors = readonly Bound[]

/** The sum of scale · a · b / R over the products, and of scale · x over the addends. */
export interface ProductSum {
  readonly products: readonly { readonly scale: bigint; readonly factors: Factors }[]
  readonly addends: readonly bigint[]
  /** The nearest multiple of p comes off, for one more row of products. */
  readonly tighten: boolean
}

function loadFactors(fn: FunctionBuilder, layout: Layout, name: string, factors: Factors): Word[][] {
  return factors.map((bound, i) => loadLimbs(layout, fn.parameter(`${name}.${i}`).get, bound))
}

/** Takes the nearest multiple of p·R off an unreduced value, judged by its top two columns. */
function tightenTerms(fn: FunctionBuilder, layout: Layout, terms: Terms): void {
  const top = terms.length - 1
  const second = new Columns(fn, layout.bits).add(...terms[top - 1]).rest()
  terms[top - 1] = [second]
  let below = layout.weight(top)
  for (const k of range(top - 1)) {
    for (const { min, max } of terms[k]) below += (abs(min) + abs(max)) * layout.weight(k)
  }
  const estimate = terms[top].reduce(add, shiftRight(second, layout.bits))
  const quotient = hold(fn, negatedQuotient(layout, estimate, below / layout.radix + 1n))
  for (const [j, term] of modulusTerms(layout, quotient).entries()) terms[layout.limbs + j].push(term)
}

/** Adds a limb of column `from` to the columns from `to` upwards, times the constant that keeps its residue. */
function foldUp(layout: Layout, terms: Terms, limb: Word, from: number, to: number): void {
  const factor = centred(invertMod(layout.weight(to - from), layout.modulus), layout.modulus)
  for (const [j, part] of layout.split(factor).entries()) terms[to + j].push(addMultiple(ZERO, limb, part))
}

/**
 * Divides by R, a limb at a time. All limbs but the last are folded upwards with the constant 2^-bits mod p,
 * which takes one product less than a Montgomery step and has half its latency. Only the last limb needs that
 * step, to keep the result small. A limb of `out` is written after the last read of that limb of an operand.
 */
function reduceTerms(fn: FunctionBuilder, layout: Layout, out: Code, terms: Terms, work?: WorkArea): void {
  const { limbs, bits, modulus } = layout
  if (layout.radix === 1n) {
    reduceFromTop(fn, layout, out, terms, work)
    return
  }
  const columns = new Columns(fn, bits)
  const keep = (word: Word): Word => (work && layout.kernels === 'wide' ? work.park(word) : hold(fn, word))
  // The caller may have folded the lowest limbs already.
  for (const k of range(limbs - 1).filter((column) => terms[column].length > 0)) {
    const low = keep(columns.add(...terms[k]).nextUnsigned())
    // Never loaded again: the store only keeps the columns in order.
    if (layout.kernels === 'portable') work?.park(low)
    foldUp(layout, terms, low, k, k + 1)
  }

  const last = columns.add(...terms[limbs - 1]).peek()
  const multiple = keep(balancedLowBits(last, bits, -invertMod(modulus, layout.weight(1))))
  const [clearing, ...higher] = modulusTerms(layout, multiple)
  columns.add(clearing).nextUnsigned()
  storeCarried(
    fn,
    layout,
    columns,
    out,
    range(limbs).map((i) => [...terms[limbs + i], higher[i] ?? ZERO]),
  )
}

/** (out, …the factors of each product, …addends) */
export function emitProductSum(fn: FunctionBuilder, layout: Layout, work: WorkArea, sum: ProductSum): void {
  const out = fn.parameter('out').get
  const products = sum.products.map(({ scale, factors }, i) => ({
    scale,
    factors: loadFactors(fn, layout, `product${i}`, factors),
  }))
  const addends = sum.addends.map((scale, i) =>
    loadLimbs(layout, fn.parameter(`addend${i}`).get, layout.operand).map((limb) =>
      addMultiple(ZERO, limb, scale),
    ),
  )
  if (layout.kernels === 'wide' && layout.radix === 1n) {
    emitAlignedProductSum(fn, layout, work, out, products, addends)
    return
  }
  const terms = sumOfProducts(fn, layout, work, products)
  for (const addend of addends)
    for (const [j, limb] of addend.entries()) terms[layout.radixColumn + j].push(limb)
  if (sum.tighten) tightenTerms(fn, layout, terms)
  reduceTerms(fn, layout, out, terms, work)
}

/** (out, …factors): the product as an unreduced value, with limbs in [0, 2^bits). */
export function emitUnreducedProduct(
  fn: FunctionBuilder,
  layout: Layout,
  work: WorkArea,
  factors: Factors,
): void {
  const out = fn.parameter('out').get
  const terms = productTerms(fn, layout, work, loadFactors(fn, layout, 'product', factors))
  const columns = new Columns(fn, layout.bits)
  for (const [k, column] of terms.entries()) {
    columns.add(...column)
    storeLimb(fn, out, k, k < terms.length - 1 ? columns.nextUnsigned() : columns.rest())
  }
}

/** (out, unreduced): unreduced / R. */
export function emitReduction(fn: FunctionBuilder, layout: Layout, work: WorkArea, tighten: boolean): void {
  const out = fn.parameter('out').get
  const unreduced = loadLimbs(
    layout,
    fn.parameter('unreduced').get,
    layout.unreducedOperand,
    2 * layout.limbs,
  )
  const terms = unreduced.map((limb) => [limb])
  if (tighten) tightenTerms(fn, layout, terms)
  const hasRoom = layout.kernels === 'wide' && layout.radix > 1n
  // A 128-bit column takes these limbs without their carries, so none has to wait for the one below.
  for (const k of range(hasRoom ? layout.limbs - 2 : 0)) {
    terms[k] = []
    foldUp(layout, terms, unreduced[k], k, layout.limbs - 2)
  }
  reduceTerms(fn, layout, out, terms, hasRoom ? work : undefined)
}
