import { deriveTwist } from '../curves/twist.js'
import type { CurveData, PairingCurveData } from '../curves/types.js'
import type { Arithmetic } from '../formulas/arithmetic.js'
import { type ButterflyOperations, butterflyFormulas } from '../formulas/butterfly-formulas.js'
import { primeCoordinates, quadraticCoordinates } from '../formulas/coordinates.js'
import { type FieldOperations, fieldFormulas } from '../formulas/field-formulas.js'
import type { Formulas } from '../formulas/formula.js'
import { type LineOperations, lineFormulas } from '../formulas/line-formulas.js'
import { type PointOperations, pointFormulas } from '../formulas/point-formulas.js'
import { type TargetOperations, targetFormulas } from '../formulas/target-formulas.js'
import { Tower } from '../formulas/tower.js'

/** What a kernel holds: formulas over one prime field. Both back ends are made from this. */
export interface KernelSpec<Ops = unknown> {
  readonly modulus: bigint
  formulas<E>(f: Arithmetic<E>): Formulas<E>
  /** Never set: it carries the type of the operations. */
  readonly operations?: Ops
}

export interface FieldKernelOperations {
  readonly fp: FieldOperations
}

export interface ScalarKernelOperations extends FieldKernelOperations {
  readonly butterfly: ButterflyOperations
}

export interface CurveKernelOperations extends FieldKernelOperations {
  readonly g1: PointOperations
}

export interface PairingKernelOperations extends CurveKernelOperations {
  readonly fp2: FieldOperations
  readonly g2: PointOperations
  readonly fp12: TargetOperations
  readonly lines: LineOperations
}

export function fieldSpec(modulus: bigint): KernelSpec<FieldKernelOperations> {
  return { modulus, formulas: (f) => ({ fp: fieldFormulas(primeCoordinates(f)) }) }
}

export function scalarSpec(order: bigint): KernelSpec<ScalarKernelOperations> {
  return {
    modulus: order,
    formulas: (f) => ({ ...fieldSpec(order).formulas(f), butterfly: butterflyFormulas(f) }),
  }
}

export function curveSpec({ modulus, a, b, glv }: CurveData): KernelSpec<CurveKernelOperations> {
  return {
    modulus,
    formulas(f) {
      const fp = primeCoordinates(f)
      const g1 = pointFormulas(fp, { a, b: [b], endomorphism: glv && [[glv.beta], [1n]] })
      return { fp: fieldFormulas(fp), g1 }
    },
  }
}

export function pairingSpec(curve: PairingCurveData): KernelSpec<PairingKernelOperations> {
  return {
    modulus: curve.modulus,
    formulas(f) {
      const fp2 = quadraticCoordinates(f)
      const tower = new Tower(fp2, curve.xiReal)
      const { equation, frobenius } = deriveTwist(curve)
      return {
        ...curveSpec(curve).formulas(f),
        fp2: fieldFormulas(fp2),
        g2: pointFormulas(fp2, equation),
        fp12: targetFormulas(tower, frobenius),
        lines: lineFormulas(tower, curve.twist, equation.b),
      }
    },
  }
}
