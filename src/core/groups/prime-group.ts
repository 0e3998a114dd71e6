import type { CurveData } from '../curves/types.js'
import { PrimeField } from '../fields/prime-field.js'
import type { Kernel } from '../kernel/kernel.js'
import type { CurveKernelOperations } from '../kernel/specs.js'
import { Group, type Relation } from './group.js'

/** A curve's group over its prime field. */
export function primeGroup(
  curve: CurveData,
  kernel: Kernel<CurveKernelOperations>,
  membership?: Relation,
): Group<PrimeField> {
  const [x, y] = curve.generator
  const data = {
    order: curve.order,
    generator: [[x], [y]] as const,
    eigenvalue: curve.glv?.lambda,
    membership,
  }
  return new Group(new PrimeField(kernel), kernel.ops.g1, data)
}
