import { bitLength, centred } from '../../core/integers.js'
import { range } from '../wasm/code.js'

/** Limits on magnitudes: of every limb but the top one, and of the integer that the limbs stand for. */
export interface Bound {
  readonly limb: bigint
  readonly value: bigint
}

export function isWithin(bound: Bound, limit: Bound): boolean {
  return bound.limb <= limit.limb && bound.value <= limit.value
}

export const LIMB_BYTES = 4
export const WIDE_LIMB_BYTES = 8

/** Bits by which R exceeds the modulus at the least, so that sums need no reduction before a product. */
const SPARE_BITS = 5

/**
 * How a field's elements are held: in Montgomery form with R = 2^(bits · limbs), as signed limbs of 32 bits
 * that are `bits` apart. A wide value is an unreduced product: twice the limbs, of 64 bits each.
 * Signed limbs need no multiple of p in a subtraction, and their products are a quarter the size.
 */
export class Layout {
  readonly limbs: number
  readonly bits: number
  readonly radix: bigint
  readonly bytes: number
  readonly wideBytes: number
  /** The modulus in balanced limbs. */
  readonly modulusLimbs: bigint[]

  /** What formulas take and leave in memory. */
  readonly stored: Bound
  /** What every routine accepts of a narrow operand, and of a wide one. */
  readonly operand: Bound
  readonly wideOperand: Bound

  constructor(readonly modulus: bigint) {
    const needed = bitLength(modulus) + SPARE_BITS
    this.limbs = Math.ceil(needed / 30)
    this.bits = Math.ceil(needed / this.limbs)
    this.radix = 1n << BigInt(this.bits * this.limbs)
    this.bytes = this.limbs * LIMB_BYTES
    this.wideBytes = 2 * this.limbs * WIDE_LIMB_BYTES
    this.modulusLimbs = this.split(modulus)

    this.stored = { limb: 1n << BigInt(this.bits - 1), value: 2n * modulus }
    // Two such operands give a Montgomery product below 7p.
    const operandMultiple = BigInt(Math.floor(2.5 * Math.sqrt(Number(this.radix / modulus))))
    this.operand = { limb: 1n << 30n, value: operandMultiple * modulus }
    this.wideOperand = { limb: 1n << 42n, value: (modulus * this.radix) << 12n }
    if (this.topLimb(this.operand) >= 1n << 31n) throw new Error('the top limb may overflow 32 bits')
  }

  weight(index: number): bigint {
    return 1n << BigInt(this.bits * index)
  }

  /** Balanced limbs, the top one taking what is left. */
  split(value: bigint): bigint[] {
    let rest = value
    return range(this.limbs).map((index) => {
      const limb = index < this.limbs - 1 ? BigInt.asIntN(this.bits, rest) : rest
      rest = (rest - limb) >> BigInt(this.bits)
      return limb
    })
  }

  toMontgomery(value: bigint): bigint {
    return centred(value * this.radix, this.modulus)
  }

  /** The most that all limbs under the top one add up to. */
  belowTop(limb: bigint, count = this.limbs): bigint {
    return (limb * (this.weight(count - 1) - 1n)) / (this.weight(1) - 1n)
  }

  topLimb(bound: Bound, count = this.limbs): bigint {
    return (bound.value + this.belowTop(bound.limb, count)) / this.weight(count - 1)
  }

  /** Of (wide + m·p) / R, where m has balanced limbs. */
  reduced(wideValue: bigint): Bound {
    const multiple = this.belowTop(this.stored.limb, this.limbs + 1) * this.modulus
    return { limb: this.stored.limb, value: (wideValue + multiple) / this.radix }
  }
}
