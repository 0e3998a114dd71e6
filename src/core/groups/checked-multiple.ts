import { abs, centred } from '../integers.js'
import { BitColumns } from './bit-columns.js'
import { BucketSums } from './bucket-sums.js'
import { type Group, INFINITY, type Jacobian, type Point } from './group.js'
import { msm } from './msm.js'
import { forEachSignedDigit } from './scalar-list.js'

// The subgroup test and a multiplication each spend most of their time on doublings. Run from the low bit up
// (Yao's method), both take their terms from the same doublings, which saves about a tenth of their time.

export const LADDER_WIDTH = 4
/** One for each of the digits 1, 3, 5 and 7. */
const BUCKETS = 1 << (LADDER_WIDTH - 2)

/** P, 2P, 4P, … as far as they are asked for. */
class Ladder {
  private readonly rungs: Jacobian[]
  /** The rungs that `take` has given, each once. */
  readonly taken: Jacobian[] = []
  private readonly isTaken: boolean[] = [false]

  constructor(
    private readonly group: Group,
    base: Jacobian,
  ) {
    this.rungs = [base]
  }

  private rung(position: number): Jacobian {
    const { group, rungs } = this
    while (rungs.length <= position) {
      const next = group.allocateJacobian()
      group.ops.double(next, rungs[rungs.length - 1], 1)
      rungs.push(next)
      this.isTaken.push(false)
    }
    return rungs[position]
  }

  take(position: number): Jacobian {
    const rung = this.rung(position)
    if (!this.isTaken[position]) this.taken.push(rung)
    this.isTaken[position] = true
    return rung
  }

  /** It holds outside the subgroup too. */
  multiple(factor: bigint): Jacobian {
    const { group } = this
    const sum = group.toJacobian(INFINITY)
    const negative = group.allocateJacobian()
    forEachSignedDigit(factor, 2, (position, digit) => {
      if (digit < 0) group.ops.negate(negative, this.rung(position))
      group.add(sum, sum, digit < 0 ? negative : this.rung(position))
    })
    return sum
  }
}

/** `ladders[i + 1]` starts at `factors[i]` times the base of `ladders[i]`. */
function multiplyOnLadders(group: Group, ladders: Ladder[], factors: bigint[], scalar: bigint): Point {
  const terms: { part: number; digit: number; rung: Jacobian }[] = []
  for (const [part, whole] of group.scalarSplit.split(scalar).entries()) {
    let rest = whole
    for (const [i, ladder] of ladders.entries()) {
      const share = i === ladders.length - 1 ? rest : centred(rest, abs(factors[i]))
      rest = (rest - share) / factors[i]
      forEachSignedDigit(share, LADDER_WIDTH, (position, digit) =>
        terms.push({ part, digit, rung: ladder.take(position) }),
      )
    }
  }

  const { parts } = group.scalarSplit
  group.makeAffine(ladders.flatMap(({ taken }) => taken))
  const sums = new BucketSums(group, parts * BUCKETS)
  for (const { part, digit, rung } of terms) {
    sums.add(part * BUCKETS + (Math.abs(digit) >> 1), digit > 0 ? rung : group.negate(rung))
  }
  sums.finish()
  for (let bucket = BUCKETS; bucket < parts * BUCKETS; bucket++) {
    let image = sums.take(bucket)
    for (let part = BUCKETS; part <= bucket; part += BUCKETS) image = group.endomorphism(image)
    sums.add(bucket % BUCKETS, image)
  }
  sums.finish()

  const columns = new BitColumns(group, LADDER_WIDTH)
  for (let bucket = 0; bucket < BUCKETS; bucket++) {
    const sum = sums.take(bucket)
    for (let bit = 0; bit < LADDER_WIDTH; bit++) if (((2 * bucket + 1) >> bit) & 1) columns.add(bit, sum)
  }
  return group.toAffine(columns.total())
}

/** scalar · point for a point of the curve, or undefined if that is not in the subgroup. */
export function checkedMultiple(group: Group, point: Point, scalar: bigint): Point | undefined {
  const { membership } = group
  if (!membership || point === INFINITY) return msm(group, [point], [scalar])
  const factors = membership.chains.map(({ value }) => value)
  let multiple = group.toJacobian(point)
  const ladders = factors.map((factor) => {
    const ladder = new Ladder(group, multiple)
    multiple = ladder.multiple(factor)
    return ladder
  })
  return group.completesRelation(multiple, point, membership)
    ? multiplyOnLadders(group, ladders, factors, scalar)
    : undefined
}
