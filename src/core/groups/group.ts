import { invertAll } from '../fields/batch-inversion.js'
import type { FiniteField } from '../fields/finite-field.js'
import type { Constant } from '../formulas/coordinates.js'
import type { Handle, Pair } from '../formulas/formula.js'
import type { PointOperations } from '../formulas/point-formulas.js'
import type { Kernel } from '../kernel/kernel.js'
import { endomorphismSplit, noSplit, type ScalarSplit } from './scalar-split.js'
import type { SignedChain } from './signed-chain.js'

/** The handle of (x, y), or INFINITY. */
export type Point = Handle
export const INFINITY: Point = 0

/** The handle of (X, Y, Z). */
export type Jacobian = Handle

/**
 * A test for the subgroup: a point of the curve lies in it exactly if [the product of the chains]P plus the sum
 * of signs[j] · endomorphism^(j+1)(P) is infinity.
 */
export interface Relation {
  readonly chains: readonly SignedChain[]
  readonly signs: readonly number[]
}

export interface GroupData {
  readonly order: bigint
  readonly generator: Pair<Constant>
  /** The eigenvalue of the endomorphism on the subgroup, if there is one. */
  readonly eigenvalue?: bigint
  /** Absent where the cofactor is 1. */
  readonly membership?: Relation
}

/**
 * The points of a curve of odd order over Fp or Fp2. The group law here is complete. Methods that return a
 * handle allocate it in the caller's scope.
 */
export class Group<Field extends FiniteField = FiniteField> {
  readonly kernel: Kernel
  readonly order: bigint
  readonly generator: Point
  readonly affineSize: number
  readonly scalarSplit: ScalarSplit
  readonly membership?: Relation
  private readonly lifted: Jacobian

  constructor(
    readonly field: Field,
    readonly ops: PointOperations,
    { order, generator, eigenvalue, membership }: GroupData,
  ) {
    this.kernel = field.kernel
    this.order = order
    this.generator = this.kernel.constant(generator.flat())
    this.affineSize = 2 * field.size
    this.scalarSplit = eigenvalue === undefined ? noSplit(order) : endomorphismSplit(order, eigenvalue)
    this.membership = membership
    this.lifted = this.kernel.reserve(3 * field.degree)
  }

  allocateAffine(count = 1): Point {
    return this.field.allocate(2 * count)
  }

  allocateJacobian(): Jacobian {
    return this.field.allocate(3)
  }

  isOnCurve(point: Point): boolean {
    return point === INFINITY || this.ops.isOnCurve(point) === 1
  }

  /** The point must be on the curve. */
  isInSubgroup(point: Point): boolean {
    const { membership } = this
    if (!membership || point === INFINITY) return true
    return this.kernel.scope(() => {
      const sum = membership.chains.reduce(
        (multiple, chain) => this.multiplyByChain(multiple, chain),
        this.toJacobian(point),
      )
      return this.completesRelation(sum, point, membership)
    })
  }

  /** The rest of the test for the subgroup, given a finite point's multiple by all chains, which it overwrites. */
  completesRelation(multiple: Jacobian, point: Point, { signs }: Relation): boolean {
    for (const image of this.signedImages(point, signs)) this.addMixed(multiple, multiple, image)
    return this.isInfinity(multiple)
  }

  /** signs[j] · endomorphism^(j+1)(point), for a finite point. */
  signedImages(point: Point, signs: readonly number[]): Point[] {
    let image = point
    return signs.map((sign) => {
      image = this.endomorphism(image)
      return sign < 0 ? this.negate(image) : image
    })
  }

  /** Completes a point whose x is set with one of its two y. Returns false if there is none. */
  solveForY(point: Point): boolean {
    return this.kernel.scope(() => {
      const square = this.field.allocate()
      this.ops.rightHandSide(square, point)
      return this.field.sqrt(point + this.field.size, square)
    })
  }

  negate(point: Point): Point {
    if (point === INFINITY) return INFINITY
    const out = this.allocateAffine()
    this.ops.negateAffine(out, point)
    return out
  }

  endomorphism(point: Point): Point {
    if (point === INFINITY) return INFINITY
    const out = this.allocateAffine()
    this.ops.endomorphismAffine(out, point)
    return out
  }

  toJacobian(point: Point): Jacobian {
    const out = this.allocateJacobian()
    if (point === INFINITY) this.setInfinity(out)
    else this.ops.fromAffine(out, point)
    return out
  }

  toAffine(point: Jacobian): Point {
    if (this.isInfinity(point)) return INFINITY
    const out = this.allocateAffine()
    const zInverse = this.field.allocate()
    this.field.invert(zInverse, point + this.affineSize)
    this.ops.rescale(out, point, zInverse)
    return out
  }

  /** Overwrites X and Y of each of these finite points with its affine form, using one inversion for all. */
  makeAffine(points: readonly Jacobian[]): void {
    const denominators = points.map((point) => point + this.affineSize)
    const inverses = invertAll(this.field, denominators)
    for (let i = 0; i < points.length; i++)
      this.ops.rescale(points[i], points[i], inverses + i * this.field.size)
  }

  isInfinity(point: Jacobian): boolean {
    return this.field.ops.isZero(point + this.affineSize) === 1
  }

  addAffine(p: Point, q: Point): Point {
    if (p === INFINITY) return q
    if (q === INFINITY) return p
    const { field, ops } = this
    const out = this.allocateAffine()
    const inverse = field.allocate()
    field.ops.sub(inverse, q, p)
    if (field.ops.isZero(inverse) === 0) {
      field.invert(inverse, inverse)
      ops.addAffine(out, p, q, inverse)
      return out
    }
    if (field.ops.equal(p + field.size, q + field.size) === 0) return INFINITY
    const doubled = this.toJacobian(p)
    ops.double(doubled, doubled, 1)
    return this.toAffine(doubled)
  }

  add(out: Jacobian, p: Jacobian, q: Jacobian): void {
    if (this.ops.add(out, p, q) === 1) this.addExceptional(out, p, q)
  }

  /** q must be finite. */
  addMixed(out: Jacobian, p: Jacobian, q: Point): void {
    if (this.ops.addMixed(out, p, q) === 0) return
    this.ops.fromAffine(this.lifted, q)
    this.addExceptional(out, p, this.lifted)
  }

  /**
   * For a = 0, and digits of ±1. Unlike `msm`, it holds outside the subgroup too. (X, Y) is an affine point of
   * y² = x³ + bZ⁶, and no step reads b, so the chain runs on that curve with mixed additions and no inversion.
   */
  multiplyByChain(point: Jacobian, { first, steps }: SignedChain): Jacobian {
    if (this.isInfinity(point)) return this.toJacobian(INFINITY)
    const negative = this.negate(point)
    const sum = this.toJacobian(first > 0 ? point : negative)
    for (const { doublings, digit } of steps) {
      this.ops.double(sum, sum, doublings)
      if (digit !== 0) this.addMixed(sum, sum, digit > 0 ? point : negative)
    }
    this.field.ops.mul(sum + this.affineSize, sum + this.affineSize, point + this.affineSize)
    return sum
  }

  private addExceptional(out: Jacobian, p: Jacobian, q: Jacobian): void {
    if (this.isInfinity(p)) this.ops.copy(out, q)
    else if (this.isInfinity(q)) this.ops.copy(out, p)
    else if (this.ops.haveSameY(p, q)) this.ops.double(out, p, 1)
    else this.setInfinity(out)
  }

  private setInfinity(out: Jacobian): void {
    for (let i = 0; i < 3; i++) this.field.ops.copy(out + i * this.field.size, this.field.zero)
  }
}
