import type { Coordinates } from './coordinates.js'
import type { Pair, Triple } from './formula.js'

export type Fp2<E> = Pair<E>
export type Fp6<E> = Triple<Fp2<E>>
export type Fp12<E> = Pair<Fp6<E>>

/** The coefficients of w⁰ to w⁵. */
export function byPower<E>([even, odd]: Fp12<E>): Fp2<E>[] {
  return [even[0], odd[0], even[1], odd[1], even[2], odd[2]]
}

export function fromPowers<E>(c: readonly Fp2<E>[]): Fp12<E> {
  return [
    [c[0], c[2], c[4]],
    [c[1], c[3], c[5]],
  ]
}

/** Fp6 = Fp2[v] / (v³ - ξ) and Fp12 = Fp6[w] / (w² - v), with ξ = xiReal + i. All products are Karatsuba's. */
export class Tower<E> {
  constructor(
    readonly fp2: Coordinates<Fp2<E>, E>,
    private readonly xiReal: bigint,
  ) {}

  mulByXi([real, imaginary]: Fp2<E>): Fp2<E> {
    const f = this.fp2.base
    return [f.sub(f.times(real, this.xiReal), imaginary), f.add(f.times(imaginary, this.xiReal), real)]
  }

  /** a0·b1 + a1·b0, given a0·b0 and a1·b1. */
  crossTerm(a0: Fp2<E>, a1: Fp2<E>, b0: Fp2<E>, b1: Fp2<E>, product0: Fp2<E>, product1: Fp2<E>): Fp2<E> {
    const { add, sub, mul } = this.fp2
    return sub(sub(mul(add(a0, a1), add(b0, b1)), product0), product1)
  }

  add6(a: Fp6<E>, b: Fp6<E>): Fp6<E> {
    const { add } = this.fp2
    return [add(a[0], b[0]), add(a[1], b[1]), add(a[2], b[2])]
  }

  sub6(a: Fp6<E>, b: Fp6<E>): Fp6<E> {
    const { sub } = this.fp2
    return [sub(a[0], b[0]), sub(a[1], b[1]), sub(a[2], b[2])]
  }

  mulByV(a: Fp6<E>): Fp6<E> {
    return [this.mulByXi(a[2]), a[0], a[1]]
  }

  /** Six products in Fp2. */
  mul6(a: Fp6<E>, b: Fp6<E>): Fp6<E> {
    const { add, mul } = this.fp2
    const t = [mul(a[0], b[0]), mul(a[1], b[1]), mul(a[2], b[2])]
    const cross = (i: number, j: number): Fp2<E> => this.crossTerm(a[i], a[j], b[i], b[j], t[i], t[j])
    return [
      add(t[0], this.mulByXi(cross(1, 2))),
      add(cross(0, 1), this.mulByXi(t[2])),
      add(cross(0, 2), t[1]),
    ]
  }

  /** a · (b0 + b1·v), in five products. */
  mul6ByLinear(a: Fp6<E>, b0: Fp2<E>, b1: Fp2<E>): Fp6<E> {
    const { add, mul } = this.fp2
    const t0 = mul(a[0], b0)
    const t1 = mul(a[1], b1)
    return [
      add(t0, this.mulByXi(mul(a[2], b1))),
      this.crossTerm(a[0], a[1], b0, b1, t0, t1),
      add(mul(a[2], b0), t1),
    ]
  }

  scale6(a: Fp6<E>, b: Fp2<E>): Fp6<E> {
    const { mul } = this.fp2
    return [mul(a[0], b), mul(a[1], b), mul(a[2], b)]
  }

  /** (a0 + a1·w)(b0 + b1·w), given a0·b0, a1·b1 and (a0 + a1)(b0 + b1). */
  combine12(even: Fp6<E>, odd: Fp6<E>, mixed: Fp6<E>): Fp12<E> {
    return [this.add6(even, this.mulByV(odd)), this.sub6(this.sub6(mixed, even), odd)]
  }

  mul12([a0, a1]: Fp12<E>, [b0, b1]: Fp12<E>): Fp12<E> {
    return this.combine12(
      this.mul6(a0, b0),
      this.mul6(a1, b1),
      this.mul6(this.add6(a0, a1), this.add6(b0, b1)),
    )
  }

  /** Complex squaring: two products in Fp6. */
  sqr12([a0, a1]: Fp12<E>): Fp12<E> {
    const product = this.mul6(a0, a1)
    const mixed = this.mul6(this.add6(a0, a1), this.add6(a0, this.mulByV(a1)))
    return [this.sub6(this.sub6(mixed, product), this.mulByV(product)), this.add6(product, product)]
  }
}
