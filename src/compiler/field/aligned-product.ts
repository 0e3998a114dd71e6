import { abs, bitLength } from '../../core/integers.js'
import { type Code, range } from '../wasm/code.js'
import type { FunctionBuilder } from '../wasm/function-builder.js'
import { add, addMultiple, hold, lowBits, shiftRight, splitAtHalves, type Word, ZERO } from '../wasm/word.js'
import type { Layout } from './layout.js'
import { storeLimb } from './limbs.js'
import {
  type Keep,
  multiples,
  type ScaledProduct,
  schoolbook,
  squareTerms,
  type Terms,
  type WorkArea,
} from './product-terms.js'
import { requireReduced, splitColumn } from './pseudo-mersenne.js'

// Products modulo p = 2^n - c in the wide kernels. The factors are shifted left beforehand, so that a limb ends exactly
// where the low half of a 128-bit column does. The high half is then the carry, and one shift gives the limb.

/** The terms of the product times 2^shift. The factors share that shift, so that each still fits a word. */
function shiftedTerms(
  keep: Keep,
  work: WorkArea,
  { scale, factors: [a, b] }: ScaledProduct,
  shift: number,
): Terms {
  const share = (bitLength((b ?? a)[0].max * abs(scale)) - bitLength(a[0].max) + shift + 1) >> 1
  const [firstScale, rest] = [1n << BigInt(share), scale << BigInt(shift - share)]
  if (!b) return squareTerms(a.map(keep), rest, keep, firstScale)
  return schoolbook(multiples(a, firstScale, keep), multiples(b, rest, work.park))
}

/** Passes on the carries of all limbs at once, which leaves each limb a little above its usual range. */
function storeLooselyCarried(fn: FunctionBuilder, layout: Layout, out: Code, limbs: readonly Word[]): void {
  for (const [k, limb] of limbs.entries()) {
    const isTop = k === limbs.length - 1
    const result = add(
      isTop ? limb : lowBits(limb, layout.bits),
      k ? shiftRight(limbs[k - 1], layout.bits) : ZERO,
    )
    if (isTop) requireReduced(layout, result)
    else if (result.max > layout.carriedLimb || -result.min > layout.carriedLimb)
      throw new Error('a carry may overflow a limb')
    storeLimb(fn, out, k, result)
  }
}

/** The sum of the products and of the addends' limbs. All operands are read before `out` is written. */
export function emitAlignedProductSum(
  fn: FunctionBuilder,
  layout: Layout,
  work: WorkArea,
  out: Code,
  products: readonly ScaledProduct[],
  addends: readonly Word[][],
): void {
  const { limbs, bits, modulus } = layout
  const [top, shift] = [limbs - 1, 64 - bits]
  const keep: Keep = (word) => hold(fn, word)
  const each = products.map((product) => shiftedTerms(keep, work, product, shift))
  const folding = (layout.weight(limbs) % modulus) << BigInt(shift)

  /** Returns the limb and the carry of column k, after adding the limb that comes down from column k + limbs. */
  function column(k: number, fromAbove = ZERO): [limb: Word, carry: Word] {
    const total = addMultiple(each.flatMap((terms) => terms[k]).reduce(add), keep(fromAbove), folding)
    return splitAtHalves(keep(total), bits)
  }

  // The top column of the result goes first, because its carry has to come down too.
  const [highestLimb, highestCarry] = column(2 * top)
  const highest = work.park(highestLimb)
  const [topLimb, topCarry] = column(top, highestCarry)
  const parkedTop = work.park(topLimb)
  const sums: Word[] = []
  let [carry, upperCarry] = [ZERO, topCarry]
  for (const k of range(top)) {
    const [upperLimb, nextUpperCarry] = k < top - 1 ? column(limbs + k) : [highest, ZERO]
    const [limb, nextCarry] = column(k, add(upperLimb, upperCarry))
    sums.push(work.park(add(limb, carry)))
    ;[carry, upperCarry] = [nextCarry, nextUpperCarry]
  }
  sums.push(add(parkedTop, carry))

  const totals = sums.map((sum, k) => addends.reduce((total, addend) => add(total, addend[k]), sum))
  const [kept, excess] = splitColumn(fn, bitLength(modulus) - top * bits, [totals[top]])
  totals[top] = kept
  totals[0] = addMultiple(totals[0], excess, (1n << BigInt(bitLength(modulus))) - modulus)
  storeLooselyCarried(fn, layout, out, totals.map(keep))
}
