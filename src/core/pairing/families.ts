import type { PairingCurveData } from '../curves/types.js'
import type { Handle } from '../formulas/formula.js'
import type { Relation } from '../groups/group.js'
import { signedChain } from '../groups/signed-chain.js'
import type { TargetGroup } from './target-group.js'

/** What the curves of a family share, in terms of the seed x. */
export interface Family {
  g1Membership(seed: bigint): Relation | undefined
  /**
   * The relation, with a single chain, that defines the optimal ate pairing. It also tests for G2, provided
   * that its norm shares no factor with the twist's cofactor, which the tests check for each curve.
   */
  ateRelation(seed: bigint): Relation
  /** Raises a cyclotomic element to (p⁴ - p² + 1)/r times a constant that is coprime to r. */
  hardPart(gt: TargetGroup, f: Handle): Handle
}

const BN: Family = {
  // G1 has cofactor 1, so being on the curve is enough.
  g1Membership: () => undefined,
  // 6x + 2 + p - p² + p³ = 0 mod r
  ateRelation: (seed) => ({ chains: [signedChain(6n * seed + 2n)], signs: [1, -1, 1] }),

  // Fuentes-Castañeda, Knapp and Rodríguez-Henríquez. With a = 12x³ + 6x² + 6x and b = a - 2x, the exponent is
  // (a + 6x² + 1) + bp + ap² + (b - 1)p³.
  hardPart(gt, f) {
    const f2x = gt.square(gt.powerOfSeed(f))
    const f6x = gt.product(f2x, gt.square(f2x))
    const f6xx = gt.powerOfSeed(f6x)
    const a = gt.product(gt.powerOfSeed(gt.square(f6xx)), f6xx, f6x)
    const b = gt.product(a, gt.conjugate(f2x))
    return gt.product(
      a,
      f6xx,
      f,
      gt.frobenius(b),
      gt.frobenius(a, 2),
      gt.frobenius(gt.product(b, gt.conjugate(f)), 3),
    )
  },
}

const BLS12: Family = {
  // Scott, eprint 2021/1130: φ(P) = [-x²]P on G1 and ψ(P) = [x]P on G2, and nowhere else.
  g1Membership: (seed) => ({ chains: [signedChain(seed), signedChain(seed)], signs: [1] }),
  ateRelation: (seed) => ({ chains: [signedChain(seed)], signs: [-1] }),

  // Hayashida, Hayasaka and Teruya, eprint 2020/875: the exponent is (x - 1)²(x + p)(x² + p² - 1) + 3.
  hardPart(gt, f) {
    const toSeedLessOne = (g: Handle): Handle => gt.product(gt.powerOfSeed(g), gt.conjugate(g))
    const a = toSeedLessOne(toSeedLessOne(f))
    const b = gt.product(gt.powerOfSeed(a), gt.frobenius(a))
    return gt.product(gt.powerOfSeed(gt.powerOfSeed(b)), gt.frobenius(b, 2), gt.conjugate(b), gt.square(f), f)
  },
}

export const FAMILIES: Record<PairingCurveData['family'], Family> = { bn: BN, bls12: BLS12 }
