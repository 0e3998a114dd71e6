import { bigintArithmetic } from '../formulas/arithmetic.js'
import { type Constant, quadraticCoordinates } from '../formulas/coordinates.js'
import type { Pair } from '../formulas/formula.js'
import type { Equation } from '../formulas/point-formulas.js'
import { invertMod } from '../integers.js'
import type { PairingCurveData } from './types.js'

export interface TwistConstants {
  /** Its endomorphism is ψ: untwist, Frobenius, twist. On G2 that is multiplication by p. */
  readonly equation: Equation
  /** w^(j(p-1)) for j from 0 to 5. */
  readonly frobenius: readonly Constant[]
}

/** Only the compiler and the fallback need these: a kernel has them built in. */
export function deriveTwist({ modulus, b, xiReal, twist }: PairingCurveData): TwistConstants {
  const fp2 = quadraticCoordinates(bigintArithmetic(modulus))
  const invert = (a: Pair<bigint>): Pair<bigint> => fp2.inverseFromNorm(a, invertMod(fp2.norm(a), modulus))
  const xi: Pair<bigint> = [xiReal, 1n]

  let gamma: Pair<bigint> = [1n, 0n]
  for (const bit of ((modulus - 1n) / 6n).toString(2)) {
    gamma = bit === '1' ? fp2.mul(fp2.sqr(gamma), xi) : fp2.sqr(gamma)
  }
  const frobenius: Pair<bigint>[] = [[1n, 0n]]
  for (let j = 1; j < 6; j++) frobenius.push(fp2.mul(frobenius[j - 1], gamma))

  const equation: Equation =
    twist === 'D'
      ? { a: 0n, b: fp2.scale(invert(xi), b), endomorphism: [frobenius[2], frobenius[3]] }
      : { a: 0n, b: fp2.scale(xi, b), endomorphism: [invert(frobenius[2]), invert(frobenius[3])] }
  return { equation, frobenius }
}
