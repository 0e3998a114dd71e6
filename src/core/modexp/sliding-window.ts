/** Numbered registers that hold residues. The destination comes first, and may be any of the operands. */
export interface Registers {
  multiply(out: number, a: number, b: number): void
  /** out = a^(2^times), for times ≥ 1 */
  square(out: number, a: number, times: number): void
}

const RESULT = 0
/** Register BASE + i comes to hold base^(2i + 1). */
export const BASE = 1

/** Bounds the length of one call, since a WebAssembly function is only replaced by faster code between calls. */
const MAX_SQUARINGS = 256

/** The argument is a big-endian integer. */
export function bitLength(bytes: Uint8Array): number {
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] !== 0) return 8 * (bytes.length - i) + 24 - Math.clz32(bytes[i])
  }
  return 0
}

/** For each window width from 1 on, the most set bits at which it needs fewer products than the next. */
const SET_BITS_BY_WIDTH = [4, 12, 40, 120, 336, Number.POSITIVE_INFINITY]

/** Goes by the set bits, not the length, so that a sparse exponent such as 65537 pays for no table. */
function windowWidth(exponent: Uint8Array): number {
  let setBits = 0
  for (let i = 0; i < exponent.length; i++) {
    for (let rest = exponent[i]; rest !== 0; rest &= rest - 1) setBits++
  }
  return 1 + SET_BITS_BY_WIDTH.findIndex((most) => setBits <= most)
}

/** How many registers `raise` uses: 33 at most. */
export function registerCount(exponent: Uint8Array): number {
  return BASE + (1 << (windowWidth(exponent) - 1))
}

/** Raises register BASE to a non-zero big-endian exponent, and returns the register that holds the power. */
export function raise(registers: Registers, exponent: Uint8Array): number {
  const width = windowWidth(exponent)
  if (width > 1) registers.square(RESULT, BASE, 1)
  for (let i = 1; i < 1 << (width - 1); i++) registers.multiply(BASE + i, BASE + i - 1, RESULT)

  let power = -1
  let squarings = 0
  // The exponent's next `count` bits.
  let bits = 0
  let count = 0
  for (let next = 0; next < exponent.length || count > 0; ) {
    for (; count <= 16 && next < exponent.length; count += 8) bits = (bits << 8) | exponent[next++]
    const length = 32 - Math.clz32(bits)
    if (power >= 0) squarings += count - length
    count = length
    if (count >= width || (count > 0 && next === exponent.length)) {
      const window = bits >> Math.max(count - width, 0)
      const digit = window >> (31 - Math.clz32(window & -window))
      const taken = 32 - Math.clz32(digit)
      count -= taken
      bits &= (1 << count) - 1
      if (power >= 0) {
        registers.square(RESULT, power, squarings + taken)
        registers.multiply(RESULT, RESULT, BASE + (digit >> 1))
      }
      power = power < 0 ? BASE + (digit >> 1) : RESULT
      squarings = 0
    } else if (squarings >= MAX_SQUARINGS || (squarings > 0 && next === exponent.length)) {
      registers.square(RESULT, power, squarings)
      power = RESULT
      squarings = 0
    }
  }
  return power
}
