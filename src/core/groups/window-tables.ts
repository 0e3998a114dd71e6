import { BucketSums } from './bucket-sums.js'
import type { Group, Jacobian, Point } from './group.js'

/**
 * A point, and its sum after each of so many additions of `stride`, with a single inversion. `stride` is
 * overwritten, and `beforeStep` may change its X and Y. It must never equal a sum or its opposite.
 */
export function runningSums(
  group: Group,
  point: Point,
  stride: Jacobian,
  steps: number,
  beforeStep?: (step: number) => void,
): Point[] {
  const { field, ops, affineSize } = group
  const sums = group.allocateAffine(steps + 1)
  const growth = field.allocate(steps)
  const z = stride + affineSize
  ops.rescale(sums, point, z)
  for (let i = 0; i < steps; i++) {
    const previous = sums + i * affineSize
    beforeStep?.(i)
    ops.addWithSameZ(previous + affineSize, stride, growth + i * field.size, stride, previous)
    field.ops.mul(z, z, growth + i * field.size)
  }

  const list = new Array<Point>(steps + 1).fill(point)
  field.invert(z, z)
  for (let i = steps; i > 0; i--) {
    list[i] = sums + i * affineSize
    ops.rescale(list[i], list[i], z)
    field.ops.mul(z, z, growth + (i - 1) * field.size)
  }
  return list
}

/** P, 3P, 5P, … for each point of the subgroup. Each round doubles the lists, with one inversion for all of them. */
export function oddMultiples(group: Group, points: readonly Point[], count: number): Point[][] {
  // In Fp2 an inversion costs so few products that the rounds are faster even for one point.
  if (points.length === 1 && group.field.degree === 1) {
    const twice = group.toJacobian(points[0])
    group.ops.double(twice, twice, 1)
    return [runningSums(group, points[0], twice, count - 1)]
  }
  const lists = points.map((point) => [point])
  const strides = [...points]
  const sums = new BucketSums(group, points.length * count)
  // A list of length n grows by 2n·P, which the round before has left in `strides`.
  for (let length = 0; length < count; length = 2 * length || 1) {
    const needsStride = 2 * length < count
    for (const [i, list] of lists.entries()) {
      for (let j = 0; j < length + Number(needsStride); j++) {
        sums.add(i * count + j, j < length ? list[j] : strides[i])
        sums.add(i * count + j, strides[i])
      }
    }
    sums.finish()
    for (const [i, list] of lists.entries()) {
      for (let j = 0; j < length; j++) list.push(sums.take(i * count + j))
      strides[i] = sums.take(i * count + length)
    }
  }
  return lists
}

/** For each point, and each part of a split scalar, the list P, -P, 3P, -3P, … The width must be at least 3. */
export function windowTables(group: Group, points: readonly Point[], width: number): Point[][][] {
  return oddMultiples(group, points, 1 << (width - 2)).map((multiples) =>
    Array.from({ length: group.scalarSplit.parts }, (_, part) => {
      const entries: Point[] = []
      for (let j = 0; j < multiples.length; j++) {
        if (part > 0) multiples[j] = group.endomorphism(multiples[j])
        entries.push(multiples[j], group.negate(multiples[j]))
      }
      return entries
    }),
  )
}
