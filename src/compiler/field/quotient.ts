import { bitLength } from '../../core/integers.js'
import { add, literal, mul, shiftRight, type Word } from '../wasm/word.js'
import type { Layout } from './layout.js'

/** Bits in the reciprocal of the modulus. */
const PRECISION = 22

/** No value exceeds this once the estimated multiple of the modulus is taken off. */
export function remainderLimit({ modulus }: Layout): bigint {
  return modulus / 2n + modulus / 16n
}

/**
 * Minus the multiple of the modulus that is nearest to a value, judged by its top limb alone.
 * `below` bounds the part of the value under that limb.
 */
export function negatedQuotient(layout: Layout, top: Word, below: bigint): Word {
  const { modulus } = layout
  const weight = layout.weight(layout.limbs - 1)
  const shift = bitLength(modulus / weight) + PRECISION
  const reciprocal = (weight << BigInt(shift)) / modulus
  // Rounding costs p/2, and the truncated reciprocal less than 2^-shift · p for each unit of the top limb.
  const remainder = modulus / 2n + below + ((top.max * modulus) >> BigInt(shift)) + 2n
  if (remainder > remainderLimit(layout)) throw new Error('the top limb is too coarse to estimate a quotient')
  return shiftRight(add(mul(top, literal(-reciprocal)), literal(1n << BigInt(shift - 1))), shift)
}
