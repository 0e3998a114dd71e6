// What the MODEXP kernel and its caller agree on. A number is an array of 32-bit limbs, the lowest first.

export const LIMB_BYTES = 4

/** The sizes with straight-line code, in limbs. They take moduli of 8, 16, 32, 40, 48 and 56 bytes. */
export const UNROLLED_LIMBS = [3, 5, 9, 12, 14, 16]
export const UNROLLED_LIMB_BITS = 29

/** The largest size that the memory has room for: 1024 bytes. */
export const MAX_LIMBS = 304

/** Zero limbs that must lie on both sides of every operand, since the loops run over the ends in whole blocks. */
export const PADDING = 8

const SLOT_BYTES = LIMB_BYTES * (MAX_LIMBS + 2 * PADDING)

// Addresses in bytes, for a modulus m of n limbs in base β.
/** Two slots that are never written. */
export const ZEROS = LIMB_BYTES * PADDING
/** floor(β^2n / m), n + 1 limbs */
export const RECIPROCAL = ZEROS + 2 * SLOT_BYTES
/** β^n - m */
export const COMPLEMENT = RECIPROCAL + SLOT_BYTES
export const QUOTIENT = COMPLEMENT + SLOT_BYTES
export const PRODUCT = QUOTIENT + SLOT_BYTES
export const REGISTERS = PRODUCT + 2 * SLOT_BYTES

/** The widest limb at which a column of `limbs` + 1 products, an addend and a carry stay below 2^64. */
export function limbBits(limbs: number): number {
  const headroom = 32 - Math.clz32(limbs + 1)
  return Math.min(UNROLLED_LIMB_BITS, (64 - headroom) >> 1)
}
