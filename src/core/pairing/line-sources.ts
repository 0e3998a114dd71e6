import type { Handle } from '../formulas/formula.js'
import type { LineOperations } from '../formulas/line-formulas.js'
import type { Group, Point, Relation } from '../groups/group.js'

/**
 * A step of the Miller loop: a tangent, or a chord to one of a walk's addends, which are Q, -Q, and then the
 * signed images of Q in the ate relation.
 */
export type MillerStep = number
export const TANGENT: MillerStep = -1

/** The relation's last image makes the sum infinity. Its line is vertical, so it needs no step. */
export function millerSteps({ chains: [chain], signs }: Relation): MillerStep[] {
  const steps = chain.steps.flatMap(({ doublings, digit }) => [
    ...new Array<MillerStep>(doublings).fill(TANGENT),
    ...(digit === 0 ? [] : [digit > 0 ? 0 : 1]),
  ])
  return [...steps, ...signs.slice(0, -1).map((_, j) => 2 + j)]
}

/** The lines of one G2 point, asked for once for each step and in order. */
export interface LineSource {
  /** The line is good until the next call. */
  next(step: MillerStep): Handle
}

/** Computes the lines while it walks through the multiples of a finite point of the twist. */
export class TwistWalk implements LineSource {
  private readonly addends: Point[]
  private readonly current: Handle

  constructor(
    private readonly g2: Group,
    private readonly ops: LineOperations,
    { chains: [chain], signs }: Relation,
    point: Point,
    private readonly line: Handle,
  ) {
    this.addends = [point, g2.negate(point), ...g2.signedImages(point, signs)]
    this.current = g2.toJacobian(this.addends[chain.first > 0 ? 0 : 1])
  }

  next(step: MillerStep): Handle {
    const { ops, current, line } = this
    if (step === TANGENT) ops.tangent(current, line, current)
    else ops.chord(current, line, current, this.addends[step])
    return line
  }

  /**
   * After the last step: whether the ate relation holds, which is the test for G2. A point of G2 meets no
   * exceptional step, so a walk that has met one, and has Z = 0 ever since, is rightly refused.
   */
  endsInSubgroup(): boolean {
    const { g2, current } = this
    const last = this.addends[this.addends.length - 1]
    return !g2.isInfinity(current) && this.ops.equalsAffine(current, g2.negate(last)) === 1
  }
}

/** Lines that lie ready in memory, one after the other. */
export class StoredLines implements LineSource {
  constructor(
    private line: Handle,
    private readonly lineSize: number,
  ) {}

  next(): Handle {
    this.line += this.lineSize
    return this.line - this.lineSize
  }
}
