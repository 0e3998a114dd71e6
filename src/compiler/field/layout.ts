import { abs, bitLength, centred, invertMod } from '../../core/integers.js'
import { range } from '../wasm/code.js'

/** Limits on magnitudes: of every limb but the top one, and of the integer that the limbs stand for. */
export interface Bound {
  readonly limb: bigint
  readonly value: bigint
}

export function isWithin(bound: Bound, limit: Bound): boolean {
  return bound.limb <= limit.limb && bound.value <= limit.value
}

/** Half would do, but V8 spends two instructions on a signed 32-bit load. */
export const LIMB_BYTES = 8

/** Bits by which R exceeds the modulus at the least, so that sums need no reduction before a product. */
const SPARE_BITS = 5

/** What a stored limb may exceed a balanced one by: room for a carry that was not passed on. */
const CARRY_ROOM = 1n << 10n

/**
 * How a field's elements are held: in Montgomery form with R = 2^(bits · limbs), as signed limbs that are `bits`
 * apart. A wide value is an unreduced product, with twice the limbs.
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
  /** 2^-bits modulo p, centred. */
  readonly limbInverse: bigint

  /** What formulas take and leave in memory. */
  readonly stored: Bound
  /** What every routine accepts of a narrow operand, and of a wide one. */
  readonly operand: Bound
  readonly wideOperand: Bound
  /** What a product accepts of its second factor, so that a column of it fits 64 bits. */
  readonly secondFactor: Bound

  constructor(readonly modulus: bigint) {
    const needed = bitLength(modulus) + SPARE_BITS
    this.limbs = Math.ceil(needed / 30)
    this.bits = Math.ceil(needed / this.limbs)
    this.radix = 1n << BigInt(this.bits * this.limbs)
    this.bytes = this.limbs * LIMB_BYTES
    this.wideBytes = 2 * this.bytes
    this.modulusLimbs = this.split(modulus)
    this.limbInverse = centred(invertMod(this.weight(1), modulus), modulus)

    this.stored = { limb: this.weight(1) / 2n + CARRY_ROOM, value: 2n * modulus }
    // Two such operands give a Montgomery product below 8p.
    const operandMultiple = BigInt(Math.floor(2.5 * Math.sqrt(Number(this.radix / modulus))))
    this.operand = { limb: this.stored.limb << BigInt(31 - this.bits), value: operandMultiple * modulus }
    this.wideOperand = { limb: 1n << 42n, value: (modulus * this.radix) << 12n }
    const fits = (this.limbs - 1) * Number(this.operand.limb) ** 2 < 1.001 * 2 ** 63
    this.secondFactor = fits ? this.operand : { ...this.operand, limb: this.operand.limb / 2n }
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

  /** Of a wide value divided by R. Reduction adds multiples of `limbInverse` and, in its last step, of p. */
  reduced(wideValue: bigint): Bound {
    const folded = this.belowTop(this.weight(1)) * this.weight(1) * abs(this.limbInverse)
    const multiple = folded + (this.radix / 2n) * this.modulus
    return { limb: this.stored.limb, value: (wideValue + multiple) / this.radix }
  }
}
