import { abs } from '../integers.js'
import { BucketSums } from './bucket-sums.js'
import { type Group, INFINITY, type Jacobian, type Point } from './group.js'
import { pippenger } from './pippenger.js'
import { ScalarList } from './scalar-list.js'
import { StoredPoints } from './stored-points.js'

/** Suits some 64 points. */
const WIDTH = 9
/** The digit d has bucket number |d|. */
const BUCKETS = (1 << (WIDTH - 1)) + 1
/** A part of a scalar is at most a few bits over its usual length, and its sign takes one. */
const SPARE_BITS = 6

/** P, 2^WIDTH · P, 2^(2 · WIDTH) · P, … for each finite point in turn. */
function shiftedPoints(group: Group, points: readonly Point[], count: number): Point[] {
  const shifts: Jacobian[] = []
  for (const point of points) {
    shifts.push(group.toJacobian(point))
    for (let i = 1; i < count; i++) {
      const next = group.allocateJacobian()
      group.ops.double(next, shifts[shifts.length - 1], WIDTH)
      shifts.push(next)
    }
  }
  group.makeAffine(shifts)
  return shifts
}

/**
 * Points of the subgroup that are summed with many lists of scalars. With each point's multiples for all windows at
 * hand, the windows share one set of buckets (Brickell, Gordon, McCurley and Wilson).
 */
export class FixedBases {
  private readonly windows: number
  /** The positions of the finite points, which alone count. */
  private readonly positions: number[]
  private readonly shifts: StoredPoints

  constructor(
    private readonly group: Group,
    points: readonly Point[],
  ) {
    this.windows = Math.ceil((group.scalarSplit.bits + SPARE_BITS) / WIDTH)
    this.positions = [...points.keys()].filter((i) => points[i] !== INFINITY)
    const finite = this.positions.map((i) => points[i])
    this.shifts = group.kernel.scope(
      () => new StoredPoints(group, shiftedPoints(group, finite, this.windows)),
    )
  }

  /** As `msm`. Of all its memory, only the result stays in the caller's scope. */
  sum(scalars: readonly bigint[]): Point {
    const { group } = this
    const total = group.allocateJacobian()
    group.kernel.scope(() => {
      const buckets = this.fillBuckets(scalars)
      const digits = [...buckets.keys()].filter((digit) => buckets[digit] !== INFINITY)
      const weights = new ScalarList(digits.length)
      for (const [i, digit] of digits.entries()) weights.set(i, BigInt(digit))
      const points = digits.map((digit) => buckets[digit])
      group.ops.copy(total, pippenger(group, points, weights))
    })
    return group.toAffine(total)
  }

  /** For each digit, the sum of the points that it multiplies. */
  private fillBuckets(scalars: readonly bigint[]): Point[] {
    const { group, windows } = this
    const { parts } = group.scalarSplit
    const shifts = this.shifts.restore()
    const sums = new BucketSums(group, parts * BUCKETS)
    const magnitude = new ScalarList(1)
    for (const [i, position] of this.positions.entries()) {
      for (const [part, value] of group.scalarSplit.split(scalars[position]).entries()) {
        const isNegative = value < 0n
        magnitude.set(0, abs(value))
        for (let window = 0; window < windows; window++) {
          const digit = magnitude.signedWindow(0, window * WIDTH, WIDTH)
          if (digit === 0) continue
          const bucket = part * BUCKETS + Math.abs(digit)
          if (digit < 0 === isNegative) sums.add(bucket, shifts[i * windows + window])
          else sums.subtract(bucket, shifts[i * windows + window])
        }
      }
    }
    // Each part has buckets of its own, so that the endomorphism is applied to a bucket and not to every point.
    for (let bucket = parts * BUCKETS - 1; bucket >= BUCKETS; bucket--) {
      if (bucket % BUCKETS === BUCKETS - 1) sums.finish()
      sums.add(bucket - BUCKETS, group.endomorphism(sums.take(bucket)))
    }
    sums.finish()
    return Array.from({ length: BUCKETS }, (_, digit) => sums.take(digit))
  }
}
