import type { Constant } from './coordinates.js'
import { compute, type Operations, type Pair, pairOf, repeated, tripleOf, zeroTest } from './formula.js'
import { byPower, type Fp2, type Fp12, fromPowers, type Tower } from './tower.js'

/**
 * Fp12, where pairings take their values. `frobenius[j]` is w^(j(p-1)).
 *
 * The cyclotomic formulas hold only after the easy part of the final exponentiation. They view an element
 * as A + B·w + C·w² over Fp4 = Fp2[w³], so that A = (c0, c3), B = (c1, c4), C = (c2, c5) by powers of w.
 */
export function targetFormulas<E>(tower: Tower<E>, frobenius: readonly Constant[]) {
  const k = tower.fp2
  const { add, sub, mul, sqr, times } = k
  const fp12 = pairOf(tripleOf(k.shape))
  const fraction = pairOf(k.shape)
  const one = k.constant([1n, 0n])

  function square4(a: Fp2<E>, b: Fp2<E>): Pair<Fp2<E>> {
    const aa = sqr(a)
    const bb = sqr(b)
    return [add(aa, tower.mulByXi(bb)), sub(sub(sqr(add(a, b)), aa), bb)]
  }

  function mix(square: Fp2<E>, factor: bigint, old: Fp2<E>): Fp2<E> {
    return add(times(square, 3n), times(old, factor))
  }

  /** Granger and Scott, eprint 2009/565. B and C do not depend on A, which is Karabina's compression. */
  function squareCyclotomic(f: Fp12<E>, compressed: boolean): Fp12<E> {
    const c = byPower(f)
    const aa = square4(c[0], c[3])
    const bb = square4(c[1], c[4])
    const cc = square4(c[2], c[5])
    return fromPowers([
      compressed ? c[0] : mix(aa[0], -2n, c[0]),
      mix(tower.mulByXi(cc[1]), 2n, c[1]),
      mix(bb[0], -2n, c[2]),
      compressed ? c[3] : mix(aa[1], 2n, c[3]),
      mix(cc[0], -2n, c[4]),
      mix(bb[1], 2n, c[5]),
    ])
  }

  /** Karabina, eprint 2010/542, theorem 3.1: c3 as a fraction, valid where its denominator is not zero. */
  function missingCoefficient(f: Fp12<E>): Pair<Fp2<E>> {
    const c = byPower(f)
    return [sub(add(tower.mulByXi(sqr(c[5])), times(sqr(c[2]), 3n)), times(c[4], 2n)), times(c[1], 4n)]
  }

  function decompress(f: Fp12<E>, c3: Fp2<E>): Fp12<E> {
    const c = byPower(f)
    const sum = sub(add(times(sqr(c3), 2n), mul(c[1], c[5])), times(mul(c[4], c[2]), 3n))
    return fromPowers([add(tower.mulByXi(sum), one), c[1], c[2], c3, c[4], c[5]])
  }

  function mapPowers(f: Fp12<E>, map: (coefficient: Fp2<E>, power: number) => Fp2<E>): Fp12<E> {
    return fromPowers(byPower(f).map(map))
  }

  return {
    copy: compute(fp12, [fp12], (f) => f),
    fromFp2: compute(fp12, [k.shape], (a) => fromPowers([1n, 0n, 0n, 0n, 0n, 0n].map((n) => times(a, n)))),
    isOne: zeroTest([fp12], (f) => byPower(f).flatMap((c, power) => (power === 0 ? sub(c, one) : c))),
    mul: compute(fp12, [fp12, fp12], (a, b) => tower.mul12(a, b)),
    square: compute(fp12, [fp12], (f) => tower.sqr12(f)),
    /** f^(p⁶): the inverse of a cyclotomic element. */
    conjugate: compute(fp12, [fp12], (f) => mapPowers(f, (c, power) => (power % 2 ? times(c, -1n) : c))),
    frobenius: compute(fp12, [fp12], (f) =>
      mapPowers(f, (c, power) => k.mulConstant(k.conjugate(c), frobenius[power])),
    ),
    squareCyclotomic: repeated(fp12, (f) => squareCyclotomic(f, false)),
    squareCompressed: repeated(fp12, (f) => squareCyclotomic(f, true)),
    missingCoefficient: compute(fraction, [fp12], missingCoefficient),
    decompress: compute(fp12, [fp12, k.shape], decompress),
  }
}

export type TargetOperations = Operations<ReturnType<typeof targetFormulas>>
