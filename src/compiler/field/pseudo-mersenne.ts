import { bitLength, centred } from '../../core/integers.js'
import { type Code, range } from '../wasm/code.js'
import type { FunctionBuilder } from '../wasm/function-builder.js'
import { add, addMultiple, hold, type Word, ZERO } from '../wasm/word.js'
import type { Layout } from './layout.js'
import { Columns, storeCarried } from './limbs.js'
import { merged, type Terms, type WorkArea } from './product-terms.js'

/** Leaves a column its low bits, and hands the others to the next without waiting for the carry from below. */
export function splitColumn(
  fn: FunctionBuilder,
  bits: number,
  column: readonly Word[],
): [low: Word, high: Word] {
  const columns = new Columns(fn, bits).add(...column)
  return [columns.nextUnsigned(), columns.rest()]
}

/**
 * For p = 2^n - c with a small c: whatever stands at 2^n or above comes down times c. That takes a quarter fewer
 * steps than Montgomery's reduction, and only the last pass of carries is a chain.
 */
export function reduceFromTop(
  fn: FunctionBuilder,
  layout: Layout,
  out: Code,
  terms: Terms,
  work?: WorkArea,
): void {
  const { limbs, bits, modulus } = layout
  const top = limbs - 1
  const topBits = bitLength(modulus) - top * bits
  // In portable kernels, memory spares V8 a tenth of the time that locals would cost it in spills.
  const keep = (word: Word): Word =>
    work && layout.kernels === 'portable' ? work.park(word) : hold(fn, word)
  const bringDown = (value: Word, weight: bigint): void => {
    const held = keep(value)
    for (const [j, limb] of layout.split(centred(weight, modulus)).entries())
      terms[j].push(addMultiple(ZERO, held, limb))
  }

  let high = ZERO
  for (const k of range(limbs - 1).map((i) => limbs + i)) {
    const [low, excess] = splitColumn(fn, bits, terms[k])
    bringDown(add(low, high), layout.weight(k))
    high = excess
  }
  bringDown(terms[2 * limbs - 1].reduce(add, high), layout.weight(2 * limbs - 1))

  // The two highest columns go first, so that the last carry is too small to overflow the top limb.
  const [second, carry] = splitColumn(fn, bits, terms[top - 1])
  const [kept, excess] = splitColumn(fn, topBits, [...terms[top], carry])
  terms[top - 1] = [second]
  terms[top] = [kept]
  bringDown(excess, layout.weight(top) << BigInt(topBits))
  // `out` may be an operand, so all products are formed before the first store.
  if (work) for (const k of range(top - 1)) terms[k] = merged(terms[k]).map(keep)
  requireReduced(layout, storeCarried(fn, layout, new Columns(fn, bits), out, terms.slice(0, limbs)))
}

/** Proves that a value with this top limb, and carried limbs below it, is within the bound of `Layout.reduced`. */
export function requireReduced(layout: Layout, topLimb: Word): void {
  const top = layout.limbs - 1
  for (const extreme of [topLimb.max, -topLimb.min]) {
    if (extreme * layout.weight(top) + layout.belowTop(layout.carriedLimb) > layout.reduced(0n).value)
      throw new Error('a reduced value may be too large')
  }
}
