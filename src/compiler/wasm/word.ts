import { type Code, i64, op } from './code.js'
import type { FunctionBuilder } from './function-builder.js'

/**
 * An expression with the interval in which its true integer value lies. Sums may wrap, since they stay right
 * modulo the word's size. Whatever reads the high bits first proves that nothing has wrapped.
 */
export interface Word {
  readonly code: Code
  readonly min: bigint
  readonly max: bigint
  /** It has 128 bits and not 64, so its code leaves the low half and then the high one. Wide kernels only. */
  readonly isDouble?: boolean
  /** The halves of a double word that is held in locals. */
  readonly halves?: readonly [low: Code, high: Code]
}

type Interval = Pick<Word, 'min' | 'max'>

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

export function fits({ min, max }: Interval, bits = 64): boolean {
  return BigInt.asIntN(bits, min) === min && BigInt.asIntN(bits, max) === max
}

function requireFit(a: Word, bits: number): void {
  if (!fits(a, bits)) throw new Error(`a value in [${a.min}, ${a.max}] may overflow ${bits} bits`)
}

function halvesOf(a: Word): readonly [Code, Code] {
  if (!a.halves) throw new Error('a double word must be held before its halves are read')
  return a.halves
}

function fromHalves(low: Code, high: Code, { min, max }: Interval): Word {
  return { code: `${low} ${high}`, min, max, isDouble: true, halves: [low, high] }
}

/** The value modulo 2^64. */
function lowHalf(a: Word): Code {
  return a.isDouble ? halvesOf(a)[0] : a.code
}

/** The code of `a` in 64 bits, once that is proved to hold the true value. */
export function exact(a: Word): Code {
  requireFit(a, 64)
  return lowHalf(a)
}

function doubleCode(a: Word): Code {
  if (a.isDouble) return a.code
  return `${exact(a)} ${a.min >= 0n ? i64(0) : op('i64.shr_s', a.code, i64(63))}`
}

export function hold(fn: FunctionBuilder, a: Word): Word {
  if (a.min === a.max) return a
  if (!a.isDouble) return { ...a, code: fn.hold('i64', a.code) }
  if (fn.kernels !== 'wide') requireFit(a, 64)
  const [low, high] = a.halves?.map((half) => fn.hold('i64', half)) ?? fn.pair(a.code).map(({ get }) => get)
  return fromHalves(low, high, a)
}

function combine(name: 'add' | 'sub', a: Word, b: Word, min: bigint, max: bigint): Word {
  if (!a.isDouble && !b.isDouble) return { code: op(`i64.${name}`, a.code, b.code), min, max }
  return { code: op(`i64.${name}128`, doubleCode(a), doubleCode(b)), min, max, isDouble: true }
}

export function add(a: Word, b: Word): Word {
  if (isZero(a)) return b
  return isZero(b) ? a : combine('add', a, b, a.min + b.min, a.max + b.max)
}

export function sub(a: Word, b: Word): Word {
  return isZero(b) ? a : combine('sub', a, b, a.min - b.max, a.max - b.min)
}

/** Right modulo 2^64. */
export function wrappingMul(a: Word, b: Word): Word {
  const corners = [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max]
  corners.sort((x, y) => Number(x - y))
  return { code: op('i64.mul', lowHalf(a), lowHalf(b)), min: corners[0], max: corners[3] }
}

/** The whole product, as a double word where it needs one. */
export function mul(a: Word, b: Word): Word {
  const product = wrappingMul(a, b)
  return fits(product)
    ? product
    : { ...product, code: op('i64.mul_wide_s', exact(a), exact(b)), isDouble: true }
}

export function shiftLeft(a: Word, bits: number): Word {
  if (bits === 0 || isZero(a)) return a
  return {
    code: op('i64.shl', lowHalf(a), i64(bits)),
    min: a.min << BigInt(bits),
    max: a.max << BigInt(bits),
  }
}

/** The position of a power of two's bit, whatever its sign. */
function logarithm(factor: bigint): number | undefined {
  const size = factor < 0n ? -factor : factor
  return (size & (size - 1n)) === 0n ? size.toString(2).length - 1 : undefined
}

/** sum + factor · a. Zeros and powers of two cost no product, which is what makes sparse primes fast. */
export function addMultiple(sum: Word, a: Word, factor: bigint): Word {
  if (factor === 0n || isZero(a)) return sum
  const bits = logarithm(factor)
  if (bits === undefined || !fits(shiftLeft(a, bits))) return add(sum, mul(a, literal(factor)))
  return (factor < 0n ? sub : add)(sum, shiftLeft(a, bits))
}

/** floor(a / 2^bits), for fewer than 64 bits. */
export function shiftRight(a: Word, bits: number): Word {
  if (bits === 0) return a
  const interval = { min: a.min >> BigInt(bits), max: a.max >> BigInt(bits) }
  if (!a.isDouble) return { code: op('i64.shr_s', exact(a), i64(bits)), ...interval }
  requireFit(a, 128)
  const [low, high] = halvesOf(a)
  const code = op('i64.or', op('i64.shr_u', low, i64(bits)), op('i64.shl', high, i64(64 - bits)))
  return fits(interval) ? { code, ...interval } : fromHalves(code, op('i64.shr_s', high, i64(bits)), interval)
}

/** Splits a held double word into the highest `bits` of its low half, and its high half. The caller knows that the other bits are zero. */
export function splitAtHalves(a: Word, bits: number): [low: Word, high: Word] {
  requireFit(a, 128)
  const [low, high] = halvesOf(a)
  return [
    { code: op('i64.shr_u', low, i64(64 - bits)), min: 0n, max: (1n << BigInt(bits)) - 1n },
    { code: high, min: a.min >> 64n, max: a.max >> 64n },
  ]
}

/** a modulo 2^bits, in [0, 2^bits) */
export function lowBits(a: Word, bits: number): Word {
  const mask = (1n << BigInt(bits)) - 1n
  return { code: op('i64.and', lowHalf(a), i64(mask)), min: 0n, max: mask }
}

/** a · factor modulo 2^bits, in [-2^(bits-1), 2^(bits-1)) */
export function balancedLowBits(a: Word, bits: number, factor = 1n): Word {
  const half = 1n << BigInt(bits - 1)
  const raised = wrappingMul(a, literal(BigInt.asIntN(bits, factor) << BigInt(64 - bits)))
  return { code: op('i64.shr_s', raised.code, i64(64 - bits)), min: -half, max: half - 1n }
}
