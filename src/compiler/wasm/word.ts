import { type Code, i64, op } from './code.js'
import type { FunctionBuilder } from './function-builder.js'

/**
 * A 64-bit expression with the interval in which its true integer value lies. Sums and products may wrap,
 * since they stay right modulo 2^64. Whatever reads the high bits first proves that nothing has wrapped.
 */
export interface Word {
  readonly code: Code
  readonly min: bigint
  readonly max: bigint
}

export function literal(value: bigint): Word {
  return { code: i64(value), min: value, max: value }
}

export const ZERO = literal(0n)

/** A value whose magnitude the caller vouches for, such as a limb loaded under a routine's contract. */
export function within(code: Code, magnitude: bigint): Word {
  return { code, min: -magnitude, max: magnitude }
}

function isZero(a: Word): boolean {
  return a.min === 0n && a.max === 0n
}

export function fits(a: Word): boolean {
  return a.min >= -(1n << 63n) && a.max < 1n << 63n
}

/** The code of `a`, once it is proved to hold the true value. */
export function exact(a: Word): Code {
  if (!fits(a)) throw new Error(`a value in [${a.min}, ${a.max}] may overflow 64 bits`)
  return a.code
}

export function hold(fn: FunctionBuilder, a: Word): Word {
  return a.min === a.max ? a : { ...a, code: fn.hold('i64', a.code) }
}

export function add(a: Word, b: Word): Word {
  if (isZero(a)) return b
  if (isZero(b)) return a
  return { code: op('i64.add', a.code, b.code), min: a.min + b.min, max: a.max + b.max }
}

export function sub(a: Word, b: Word): Word {
  if (isZero(b)) return a
  return { code: op('i64.sub', a.code, b.code), min: a.min - b.max, max: a.max - b.min }
}

export function mul(a: Word, b: Word): Word {
  const corners = [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max]
  corners.sort((x, y) => Number(x - y))
  return { code: op('i64.mul', a.code, b.code), min: corners[0], max: corners[3] }
}

export function shiftLeft(a: Word, bits: number): Word {
  if (bits === 0 || isZero(a)) return a
  return { code: op('i64.shl', a.code, i64(bits)), min: a.min << BigInt(bits), max: a.max << BigInt(bits) }
}

/** sum + factor · a. Zeros and powers of two cost no product, which is what makes sparse primes fast. */
export function addMultiple(sum: Word, a: Word, factor: bigint): Word {
  if (factor === 0n) return sum
  const size = factor < 0n ? -factor : factor
  if ((size & (size - 1n)) !== 0n) return add(sum, mul(a, literal(factor)))
  return (factor < 0n ? sub : add)(sum, shiftLeft(a, size.toString(2).length - 1))
}

/** floor(a / 2^bits) */
export function shiftRight(a: Word, bits: number): Word {
  if (bits === 0) return a
  return {
    code: op('i64.shr_s', exact(a), i64(bits)),
    min: a.min >> BigInt(bits),
    max: a.max >> BigInt(bits),
  }
}

/** a modulo 2^bits, in [0, 2^bits) */
export function lowBits(a: Word, bits: number): Word {
  const mask = (1n << BigInt(bits)) - 1n
  return { code: op('i64.and', a.code, i64(mask)), min: 0n, max: mask }
}

/** a · factor modulo 2^bits, in [-2^(bits-1), 2^(bits-1)) */
export function balancedLowBits(a: Word, bits: number, factor = 1n): Word {
  const half = 1n << BigInt(bits - 1)
  const raised = addMultiple(ZERO, a, BigInt.asIntN(bits, factor) << BigInt(64 - bits))
  return { code: op('i64.shr_s', raised.code, i64(64 - bits)), min: -half, max: half - 1n }
}
