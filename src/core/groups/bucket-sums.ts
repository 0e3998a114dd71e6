import type { Handle } from '../formulas/formula.js'
import { type Group, INFINITY, type Point } from './group.js'

/** Sums that share one inversion. Beyond this the inversion hardly counts and the batch outgrows the cache. */
const BATCH = 256

/** A point's handle, negated if its memory is ours to reuse. */
type Held = number

/** JavaScriptCore calls WebAssembly by a slow path for a whole number that it holds as a double, hence the `| 0`. */
function handleOf(point: Held): Point {
  return Math.abs(point) | 0
}

/**
 * Adds up affine points by bucket, at about 6 products each against 11 for a mixed addition.
 *
 * A bucket holds at most one point. A second one leaves with it for a batch of pending sums, whose results
 * come back like new points. No two pending sums depend on each other, so a batch fills up however the points
 * are spread over the buckets.
 */
export class BucketSums {
  private readonly held: Int32Array
  private readonly spare: Point[] = []
  private readonly buckets: number[] = []
  private readonly left: Held[] = []
  private readonly right: Held[] = []
  private readonly isTangent: boolean[] = []
  private readonly links: Handle
  private readonly linkSize: number
  private readonly inverse: Handle
  private pending = 0

  constructor(
    private readonly group: Group,
    bucketCount: number,
  ) {
    const { kernel, field } = group
    this.held = new Int32Array(bucketCount).fill(INFINITY)
    this.linkSize = 2 * kernel.stride
    this.links = kernel.allocate(2 * (BATCH + 1))
    this.inverse = kernel.allocate(1)
    // The empty product. In Fp2 this also fills the link's second element, which is never read.
    field.ops.copy(this.links, field.one)
  }

  /** The point is only read, and must stay as it is for as long as the sums are used. */
  add(bucket: number, point: Point): void {
    if (point === INFINITY) return
    this.insert(bucket, point)
    while (this.pending === BATCH) this.flush()
  }

  subtract(bucket: number, point: Point): void {
    if (point === INFINITY) return
    const opposite = this.allocate()
    this.group.ops.negateAffine(opposite, point)
    this.add(bucket, -opposite)
  }

  /** Completes all sums. */
  finish(): void {
    while (this.pending > 0) this.flush()
  }

  /** Empties a bucket and returns its sum, which is complete only after `finish`. */
  take(bucket: number): Point {
    const point = handleOf(this.held[bucket])
    this.held[bucket] = INFINITY
    return point
  }

  private insert(bucket: number, point: Held): void {
    const other = this.held[bucket]
    this.held[bucket] = other === INFINITY ? point : INFINITY
    if (other === INFINITY) return

    this.buckets[this.pending] = bucket
    this.left[this.pending] = other
    this.right[this.pending++] = point
  }

  /** Multiplies up the denominators, and drops the pairs that cancel. */
  private linkAll(): void {
    const { buckets, left, right, linkSize, pending } = this
    const { ops, field } = this.group
    this.pending = 0
    for (let i = 0; i < pending; i++) {
      const index = this.pending
      const link = this.links + (index + 1) * linkSize
      const p = handleOf(left[i])
      const q = handleOf(right[i])
      const sameX = ops.linkChord(link, link - linkSize, p, q) === 1
      if (sameX) {
        if (field.ops.equal(p + field.size, q + field.size) === 0) {
          this.release(left[i])
          this.release(right[i])
          continue
        }
        // y is not zero, since the curve has odd order.
        ops.linkTangent(link, link - linkSize, p)
      }
      buckets[index] = buckets[i]
      left[index] = left[i]
      right[index] = right[i]
      this.isTangent[this.pending++] = sameX
    }
  }

  private flush(): void {
    const { group, inverse, left, right, linkSize } = this
    // Only long lists fill a batch, and their points do not fit the cache.
    if (this.pending === BATCH)
      for (const list of [left, right]) group.kernel.prefetch(list, group.affineSize)
    this.linkAll()
    const { pending } = this
    const { unwindChord, unwindTangent } = group.ops
    group.kernel.invert(inverse, this.links + pending * linkSize)
    for (let i = pending - 1; i >= 0; i--) {
      this.release(right[i])
      this.release(left[i])
      const sum = this.allocate()
      const previous = this.links + i * linkSize
      const unwind = this.isTangent[i] ? unwindTangent : unwindChord
      unwind(sum, inverse, inverse, previous, previous + linkSize, handleOf(left[i]), handleOf(right[i]))
      left[i] = -sum
    }
    // Each result adds at most one pending sum, so no entry is overwritten before it is read.
    this.pending = 0
    for (let i = 0; i < pending; i++) this.insert(this.buckets[i], left[i])
  }

  private allocate(): Point {
    return this.spare.pop() ?? this.group.allocateAffine()
  }

  private release(point: Held): void {
    if (point < 0) this.spare.push(handleOf(point))
  }
}
