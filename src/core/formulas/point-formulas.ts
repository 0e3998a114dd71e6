import type { Constant, Coordinates } from './coordinates.js'
import {
  compute,
  element,
  formula,
  type Operations,
  type Outcome,
  type Pair,
  pairOf,
  repeated,
  type Triple,
  tripleOf,
  zeroTest,
} from './formula.js'

/** y² = x³ + ax + b */
export interface Equation {
  readonly a: 0n | -3n
  readonly b: Constant
  /** The factors in the map (x, y) → (cx · conjugate(x), cy · conjugate(y)). Without them it is the identity. */
  readonly endomorphism?: Pair<Constant>
}

/** Points are affine (x, y), never at infinity, or Jacobian (X/Z², Y/Z³), at infinity where Z = 0. */
export function pointFormulas<T, E>(k: Coordinates<T, E>, curve: Equation) {
  const { add, sub, mul, sqr, times, reduce, fuse } = k
  const affine = pairOf(k.shape)
  const jacobian = tripleOf(k.shape)

  function rightHandSide(x: T): T {
    return add(add(mul(sqr(x), x), times(x, curve.a)), k.constant(curve.b))
  }

  /** 3X² + aZ⁴ */
  function tangentSlope(x: T, z: T): T {
    if (curve.a === 0n) return times(sqr(x), 3n)
    const zz = reduce(sqr(z))
    return times(mul(sub(x, zz), add(x, zz)), 3n)
  }

  /** 3M + 4S for a = 0 and 4M + 4S for a = -3. The two products in Y share a reduction. */
  function double([x, y, z]: Triple<T>): Triple<T> {
    const m = tangentSlope(x, z)
    const yy = sqr(y)
    const s = reduce(mul(x, yy))
    const z3 = mul(times(y, 2n), z)
    const x3 = fuse(sub(sqr(m), times(s, 8n)))
    return [x3, fuse(sub(mul(m, sub(times(s, 4n), x3)), times(sqr(yy), 8n))), z3]
  }

  /**
   * add-1998-cmo-2, given both points over the common denominator z. The new Z is zero exactly where the
   * formula does not apply: an operand at infinity, or equal or opposite operands.
   */
  function chord([u1, s1]: Pair<T>, [u2, s2]: Pair<T>, z: T): Outcome<[Triple<T>], E> {
    const h = sub(u2, u1)
    const r = sub(s2, s1)
    const z3 = mul(z, h)
    const hh = sqr(h)
    const hhh = mul(h, hh)
    const v = reduce(mul(u1, hh))
    const x3 = sub(sub(sqr(r), hhh), times(v, 2n))
    return { results: [[x3, fuse(sub(mul(r, sub(v, x3)), mul(s1, hhh))), z3]], unlessZero: k.elements(z3) }
  }

  /**
   * Meloni's addition of two points with the same Z, given as (X, Y) alone, in 4M + 2S. It gives the sum, p over
   * the sum's Z, and the factor by which Z has grown. The points must be neither equal nor opposite.
   */
  function addWithSameZ(p: Pair<T>, q: Pair<T>): [Pair<T>, Pair<T>, T] {
    const h = sub(q[0], p[0])
    const r = sub(q[1], p[1])
    const hh = sqr(h)
    const [px, qx] = [reduce(mul(p[0], hh)), reduce(mul(q[0], hh))]
    const py = mul(p[1], sub(qx, px))
    const x = sub(sub(sqr(r), px), qx)
    return [[x, sub(mul(r, sub(px, x)), py)], [px, py], h]
  }

  function rescale([x, y]: readonly T[], z: T): Pair<T> {
    const zz = sqr(z)
    return [reduce(mul(x, zz)), reduce(mul(y, mul(z, zz)))]
  }

  function endomorphism([x, y]: readonly T[]): Pair<T> {
    if (!curve.endomorphism) return [x, y]
    const [cx, cy] = curve.endomorphism
    return [k.mulConstant(k.conjugate(x), cx), k.mulConstant(k.conjugate(y), cy)]
  }

  // Affine sums share one inversion by Montgomery's trick. Each sum adds a link to a chain: the product of
  // all denominators' norms so far, and its own norm. The way back takes the inverse of that product.
  const scalar = element<E>()
  const link = pairOf(scalar)

  function extend(previous: Pair<E>, denominator: T): Outcome<[Pair<E>], E> {
    const norm = k.norm(denominator)
    return { results: [[k.base.mul(previous[0], norm), norm]], unlessZero: [norm] }
  }

  /** The affine sum, given the slope of the line through both points. */
  function thirdPoint(slope: T, p: Pair<T>, q: Pair<T>): Pair<T> {
    const x = sub(sub(sqr(slope), p[0]), q[0])
    return [x, sub(mul(slope, sub(p[0], x)), p[1])]
  }

  function unwind(slope: (p: Pair<T>, q: Pair<T>) => Pair<T>) {
    return formula([affine, scalar], [scalar, link, link, affine, affine], (inverse, previous, own, p, q) => {
      const [numerator, denominator] = slope(p, q)
      const lambda = mul(numerator, k.inverseFromNorm(denominator, k.base.mul(inverse, previous[0])))
      return { results: [thirdPoint(lambda, p, q), k.base.mul(inverse, own[1])] }
    })
  }

  return {
    rightHandSide: compute(k.shape, [k.shape], rightHandSide),
    isOnCurve: zeroTest([affine], ([x, y]) => k.elements(sub(sqr(y), rightHandSide(x)))),
    copyAffine: compute(affine, [affine], (p) => p),
    negateAffine: compute(affine, [affine], ([x, y]) => [x, times(y, -1n)]),
    endomorphismAffine: compute(affine, [affine], endomorphism),
    /** The last operand is the inverse of q.x - p.x. */
    addAffine: compute(affine, [affine, affine, k.shape], (p, q, inverse) =>
      thirdPoint(mul(sub(q[1], p[1]), inverse), p, q),
    ),
    fromAffine: compute(jacobian, [affine], ([x, y]) => [x, y, k.constant([1n, 0n])]),
    /** (x·z², y·z³): from Jacobian to affine with z = 1/Z, and back with z = Z. */
    rescale: compute(affine, [affine, k.shape], rescale),

    copy: compute(jacobian, [jacobian], (p) => p),
    negate: compute(jacobian, [jacobian], ([x, y, z]) => [x, times(y, -1n), z]),
    endomorphism: compute(jacobian, [jacobian], (p) => [...endomorphism(p), k.conjugate(p[2])]),
    double: repeated(jacobian, double),
    add: formula([jacobian], [jacobian, jacobian], (p, q) =>
      chord(rescale(p, q[2]), rescale(q, p[2]), mul(p[2], q[2])),
    ),
    addMixed: formula([jacobian], [jacobian, affine], ([x, y, z], q) => chord([x, y], rescale(q, z), z)),
    addWithSameZ: formula([affine, affine, k.shape], [affine, affine], (p, q) => ({
      results: addWithSameZ(p, q),
    })),
    haveSameY: zeroTest([jacobian, jacobian], (p, q) =>
      k.elements(sub(rescale(p, q[2])[1], rescale(q, p[2])[1])),
    ),

    linkChord: formula([link], [link, affine, affine], (previous, p, q) => extend(previous, sub(q[0], p[0]))),
    linkTangent: formula([link], [link, affine], (previous, p) => extend(previous, times(p[1], 2n))),
    unwindChord: unwind((p, q) => [sub(q[1], p[1]), sub(q[0], p[0])]),
    unwindTangent: unwind(([x, y]) => [add(times(sqr(x), 3n), k.constant([curve.a, 0n])), times(y, 2n)]),
  }
}

export type PointOperations = Operations<ReturnType<typeof pointFormulas>>
