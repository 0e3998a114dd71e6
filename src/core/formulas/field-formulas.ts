import type { Coordinates } from './coordinates.js'
import { compute, element, type Operations, repeated, zeroTest } from './formula.js'

/** Single operations in Fp or Fp2, for code that is not hot enough to need a formula of its own. */
export function fieldFormulas<T, E>(k: Coordinates<T, E>) {
  const value = k.shape
  const scalar = element<E>()
  return {
    copy: compute(value, [value], (a) => a),
    negate: compute(value, [value], (a) => k.times(a, -1n)),
    add: compute(value, [value, value], k.add),
    sub: compute(value, [value, value], k.sub),
    mul: compute(value, [value, value], k.mul),
    mulAdd: compute(value, [value, value, value], (a, b, c) => k.add(k.mul(a, b), c)),
    square: repeated(value, k.sqr),
    norm: compute(scalar, [value], k.norm),
    inverseFromNorm: compute(value, [value, scalar], k.inverseFromNorm),
    isZero: zeroTest([value], (a) => k.elements(a)),
    equal: zeroTest([value, value], (a, b) => k.elements(k.sub(a, b))),
  }
}

export type FieldOperations = Operations<ReturnType<typeof fieldFormulas>>
