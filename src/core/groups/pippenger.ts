import { BitColumns } from './bit-columns.js'
import { BucketSums } from './bucket-sums.js'
import type { Group, Jacobian, Point } from './group.js'
import type { ScalarList } from './scalar-list.js'

const MAX_WIDTH = 14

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

/** The sum of scalars[i] · points[i] by signed buckets. It holds outside the subgroup too. */
export function pippenger(group: Group, points: readonly Point[], scalars: ScalarList): Jacobian {
  let bits = 0
  for (let i = 0; i < points.length; i++) bits = Math.max(bits, scalars.bitLength(i))
  const width = pippengerWidth(points.length, bits)
  const windows = Math.ceil((bits + 1) / width)
  // The digit d of a window has bucket number window · buckets + |d|.
  const buckets = 1 << (width - 1)
  const sums = new BucketSums(group, windows * buckets + 1)

  const negatives = points.map((point) => group.negate(point))
  for (let window = 0; window < windows; window++) {
    for (let i = 0; i < points.length; i++) {
      const digit = scalars.signedWindow(i, window * width, width)
      if (digit !== 0) sums.add(window * buckets + Math.abs(digit), digit > 0 ? points[i] : negatives[i])
    }
  }
  sums.finish()

  // Bucket top + j counts as one of top and one of j. That costs the same two additions a bucket as a running
  // sum does, but they are independent and so can be batched. In the end only powers of two are left.
  for (let top = buckets >> 1; top > 1; top >>= 1) {
    for (let base = 0; base < windows * buckets; base += buckets) {
      for (let j = 1; j < top; j++) {
        const sum = sums.take(base + top + j)
        sums.add(base + top, sum)
        sums.add(base + j, sum)
      }
    }
    sums.finish()
  }

  const columns = new BitColumns(group, windows * width)
  for (let window = 0; window < windows; window++) {
    for (let bit = 0; bit < width; bit++)
      columns.add(window * width + bit, sums.take(window * buckets + (1 << bit)))
  }
  return columns.total()
}
