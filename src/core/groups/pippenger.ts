import { BitColumns } from './bit-columns.js'
import { BucketSums } from './bucket-sums.js'
import { type Group, INFINITY, type Jacobian, type Point } from './group.js'
import type { ScalarList } from './scalar-list.js'

const MAX_WIDTH = 14
/** Windows share their batches, but only until they have this many buckets, so that the memory stays small. */
const BUCKETS_PER_PASS = 2048

interface Terms {
  readonly group: Group
  readonly points: readonly Point[]
  readonly scalars: ScalarList
  /** The bits in a window. */
  readonly width: number
}

/** Affine additions: each window takes one per term and, in all, one more per bucket. */
export function pippengerCost(terms: number, bits: number, width: number): number {
  return Math.ceil((bits + 1) / width) * (terms + (1 << (width - 1)))
}

export function pippengerWidth(terms: number, bits: number): number {
  let best = 2
  for (let width = 3; width <= MAX_WIDTH; width++) {
    if (pippengerCost(terms, bits, width) < pippengerCost(terms, bits, best)) best = width
  }
  return best
}

/**
 * Takes `count` windows from the bit `first` on, and returns a point for each of their bits, to be weighted by that
 * bit's power of two.
 */
function sumWindows({ group, points, scalars, width }: Terms, first: number, count: number): Point[] {
  // The digit d of a window has bucket number window · buckets + |d|, and a further `negatives` if it is negative.
  const buckets = 1 << (width - 1)
  const negatives = count * buckets
  const sums = new BucketSums(group, 2 * negatives + 1)
  for (let window = 0; window < count; window++) {
    for (let i = 0; i < points.length; i++) {
      const digit = scalars.signedWindow(i, first + window * width, width)
      if (digit !== 0) sums.add(window * buckets + Math.abs(digit) + ((digit >> 31) & negatives), points[i])
    }
  }
  sums.finish()
  for (let bucket = 1; bucket <= negatives; bucket++) sums.subtract(bucket, sums.take(negatives + bucket))
  sums.finish()

  // Bucket top + j counts as one of top and one of j. That costs the same two additions a bucket as a running
  // sum does, but they are independent and so can be batched. In the end only powers of two are left.
  for (let top = buckets >> 1; top > 1; top >>= 1) {
    for (let base = 0; base < count * buckets; base += buckets) {
      for (let j = 1; j < top; j++) {
        const sum = sums.take(base + top + j)
        sums.add(base + top, sum)
        sums.add(base + j, sum)
      }
    }
    sums.finish()
  }
  return Array.from({ length: count * width }, (_, bit) =>
    sums.take(Math.floor(bit / width) * buckets + (1 << (bit % width))),
  )
}

/** The sum of scalars[i] · points[i] by signed buckets. It holds outside the subgroup too. */
export function pippenger(group: Group, points: readonly Point[], scalars: ScalarList): Jacobian {
  let bits = 0
  for (let i = 0; i < points.length; i++) bits = Math.max(bits, scalars.bitLength(i))
  const width = pippengerWidth(points.length, bits)
  const windows = Math.ceil((bits + 1) / width)
  const windowsPerPass = Math.ceil(BUCKETS_PER_PASS / (1 << (width - 1)))
  const columns = new BitColumns(group, windows * width)
  const kept = group.allocateAffine(windows * width)
  for (let window = 0; window < windows; window += windowsPerPass) {
    const [first, count] = [window * width, Math.min(windowsPerPass, windows - window)]
    group.kernel.scope(() => {
      for (const [bit, sum] of sumWindows({ group, points, scalars, width }, first, count).entries()) {
        if (sum === INFINITY) continue
        const copy = kept + (first + bit) * group.affineSize
        group.ops.copyAffine(copy, sum)
        columns.add(first + bit, copy)
      }
    })
  }
  return columns.total()
}
