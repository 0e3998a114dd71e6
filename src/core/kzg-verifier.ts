import type { Point } from './groups/group.js'
import { msm } from './groups/msm.js'
import type { PairingCurve, PreparedG2 } from './pairing/pairing-curve.js'

/** Checks KZG openings. Both G2 points are fixed, so their Miller lines are computed once. */
export class KzgVerifier {
  private readonly generator: PreparedG2
  private readonly negatedSecret: PreparedG2

  /** `secretG2` is [s]G2, a finite point of G2. */
  constructor(
    private readonly curve: PairingCurve,
    secretG2: Point,
  ) {
    this.generator = curve.prepare(curve.g2.generator)
    this.negatedSecret = curve.prepare(curve.g2.negate(secretG2))
  }

  /** e(C - y·G1 + z·W, G2) = e(W, [s]G2), for C and W in G1. */
  verify(commitment: Point, z: bigint, y: bigint, proof: Point): boolean {
    const { g1 } = this.curve
    const left = g1.addAffine(commitment, msm(g1, [g1.generator, proof], [-y, z]))
    return this.curve.checkPreparedProduct([
      [left, this.generator],
      [proof, this.negatedSecret],
    ])
  }
}
