import type { PrimeField } from './fields/prime-field.js'
import { type Group, INFINITY, type Point } from './groups/group.js'
import { STRAUS_WIDTH, straus } from './groups/straus.js'
import { generatorTables, type WindowTable, windowTables } from './groups/window-tables.js'
import type { Kernel } from './kernel/kernel.js'
import type { FieldKernelOperations } from './kernel/specs.js'

/**
 * The public half of ECDSA (SEC 1, sections 4.1.4 and 4.1.6) on a curve of cofactor 1. r and s must pass
 * `isScalar`, and the digest may be any integer. Call these inside a scope of the group's kernel.
 */
export class Ecdsa {
  private readonly generator: WindowTable[]

  constructor(
    readonly group: Group<PrimeField>,
    private readonly scalars: Kernel<FieldKernelOperations>,
  ) {
    this.generator = generatorTables(group)
  }

  isScalar(value: bigint): boolean {
    return value > 0n && value < this.group.order
  }

  /** The point with this x, which must be in the field, and a y of this parity. Undefined if there is none. */
  pointWithX(x: bigint, isOdd: boolean): Point | undefined {
    const { group } = this
    const point = group.allocateAffine()
    group.kernel.set(point, x)
    if (!group.solveForY(point)) return undefined
    return group.field.isOdd(point + group.field.size) === isOdd ? point : group.negate(point)
  }

  /** x and then y of a finite point, big-endian. */
  encodePoint(point: Point): Uint8Array {
    const { kernel } = this.group
    const bytes = new Uint8Array(2 * kernel.byteLength)
    kernel.write(bytes, 0, point)
    kernel.write(bytes, kernel.byteLength, point + kernel.stride)
    return bytes
  }

  /** The public key, which may be infinity, given the signature's point R. */
  recover(digest: bigint, r: bigint, s: bigint, noncePoint: Point): Point {
    return this.combine(-digest, s, noncePoint, r)
  }

  /** The key must be a finite point of the curve. */
  verify(digest: bigint, r: bigint, s: bigint, publicKey: Point): boolean {
    const noncePoint = this.combine(digest, r, publicKey, s)
    return noncePoint !== INFINITY && this.group.kernel.get(noncePoint) % this.group.order === r
  }

  /** (a·G + b·point) / divisor */
  private combine(a: bigint, b: bigint, point: Point, divisor: bigint): Point {
    const { group, scalars } = this
    const factors = scalars.scope(() => {
      const inverse = scalars.allocate(1)
      const factor = scalars.allocate(1)
      scalars.set(inverse, divisor)
      scalars.invert(inverse, inverse)
      return [a, b].map((value) => {
        scalars.set(factor, value)
        scalars.ops.fp.mul(factor, factor, inverse)
        return scalars.get(factor)
      })
    })
    return group.toAffine(
      straus(group, [this.generator, ...windowTables(group, [point], STRAUS_WIDTH)], factors),
    )
  }
}
