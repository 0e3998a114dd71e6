import type { Arithmetic } from './arithmetic.js'
import { element, formula, type Operations } from './formula.js'

/** The steps of a number-theoretic transform. Each takes a, b and any twiddle, and gives two elements. */
export function butterflyFormulas<E>(f: Arithmetic<E>) {
  const value = element<E>()
  return {
    /** Either step where the twiddle is 1. */
    plain: formula([value, value], [value, value], (a, b) => ({ results: [f.add(a, b), f.sub(a, b)] })),
    /** Gentleman and Sande's, for decimation in frequency. */
    split: formula([value, value], [value, value, value], (a, b, twiddle) => ({
      results: [f.add(a, b), f.mul(f.sub(a, b), twiddle)],
    })),
    /** Cooley and Tukey's, for decimation in time. */
    merge: formula([value, value], [value, value, value], (a, b, twiddle) => {
      const product = f.reduce(f.mul(b, twiddle))
      return { results: [f.add(a, product), f.sub(a, product)] }
    }),
  }
}

export type ButterflyOperations = Operations<ReturnType<typeof butterflyFormulas>>
