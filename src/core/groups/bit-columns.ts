import { type Group, INFINITY, type Jacobian, type Point } from './group.js'

const NONE = -1

/** Points, each with a power of two as its weight, summed by Horner's rule with one chain of doublings. */
export class BitColumns {
  // A linked list for each position.
  private readonly first: number[]
  private readonly next: number[] = []
  private readonly points: Point[] = []

  constructor(
    private readonly group: Group,
    positions: number,
  ) {
    this.first = new Array<number>(positions).fill(NONE)
  }

  add(position: number, point: Point): void {
    if (point === INFINITY) return
    this.next.push(this.first[position])
    this.first[position] = this.points.push(point) - 1
  }

  total(): Jacobian {
    const { group, first, next, points } = this
    let sum: Jacobian | undefined
    let owed = 0
    for (let position = first.length - 1; position >= 0; position--) {
      owed++
      for (let entry = first[position]; entry !== NONE; entry = next[entry]) {
        if (sum === undefined) {
          sum = group.toJacobian(points[entry])
        } else {
          if (owed > 0) group.ops.double(sum, sum, owed)
          group.addMixed(sum, sum, points[entry])
        }
        owed = 0
      }
    }
    if (sum === undefined) return group.toJacobian(INFINITY)
    if (owed > 0) group.ops.double(sum, sum, owed)
    return sum
  }
}
