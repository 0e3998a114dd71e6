import { WORD_BYTES } from './input.js'
import { HEADER_BYTES, readLengths } from './modexp-header.js'

/** The position of the highest set bit in `length` bytes, or 0 where none is set. Missing bytes are zeros. */
function highestBit(input: Uint8Array, offset: number, length: number): number {
  const end = offset + length
  for (let i = offset; i < end && i < input.length; i++) {
    if (input[i] !== 0) return 8 * (end - 1 - i) + 31 - Math.clz32(input[i])
  }
  return 0
}

/**
 * The two factors of every price: the longer of base and modulus, and the number of squarings. Of a long
 * exponent the first 32 bytes are inspected, as clients do; the EIPs' pseudocode misleads by taking the last.
 */
function measure(input: Uint8Array, iterationsPerByte: bigint): { size: bigint; iterations: bigint } {
  const [base, exponent, modulus] = readLengths(input)
  const head = Math.min(Number(exponent), WORD_BYTES)
  const headBits = highestBit(input, HEADER_BYTES + Number(base), head)
  const iterations = iterationsPerByte * (exponent - BigInt(head)) + BigInt(headBits)
  return { size: max(base, modulus), iterations: max(iterations, 1n) }
}

function max(a: bigint, b: bigint): bigint {
  return a > b ? a : b
}

function wordsSquared(size: bigint): bigint {
  const words = (size + 7n) / 8n
  return words * words
}

function karatsubaComplexity(size: bigint): bigint {
  if (size <= 64n) return size * size
  if (size <= 1024n) return (size * size) / 4n + 96n * size - 3072n
  return (size * size) / 16n + 480n * size - 199_680n
}

/** The numbers in MODEXP's price, which forks, chains and price lists change. See `modexpGas` for their use. */
export interface ModexpRate<Amount = bigint> {
  /** The lowest price of a call. */
  readonly minGas: Amount
  /** Scales every price above the minimum. */
  readonly multiplier: Amount
  /** Divides the product of complexity and iterations. */
  readonly divisor: Amount
  /** The iterations charged for each byte of the exponent after the first 32. */
  readonly exponentMultiplier: Amount
  /** Scales the complexity when the base or modulus is longer than 32 bytes. */
  readonly largeOperandMultiplier: Amount
  /** The lowest complexity that is charged, however short the operands are. */
  readonly minComplexity: Amount
}

export interface ModexpPricing extends ModexpRate {
  /** The cost of one multiplication of operands with this many bytes. */
  readonly complexity: (size: bigint) => bigint
}

export const EIP_198_PRICING: ModexpPricing = {
  complexity: karatsubaComplexity,
  minGas: 0n,
  multiplier: 1n,
  divisor: 20n,
  exponentMultiplier: 8n,
  largeOperandMultiplier: 1n,
  minComplexity: 0n,
}

export const EIP_2565_PRICING: ModexpPricing = {
  complexity: wordsSquared,
  minGas: 200n,
  multiplier: 1n,
  divisor: 3n,
  exponentMultiplier: 8n,
  largeOperandMultiplier: 1n,
  minComplexity: 0n,
}

export const EIP_7883_PRICING: ModexpPricing = {
  complexity: wordsSquared,
  minGas: 500n,
  multiplier: 1n,
  divisor: 1n,
  exponentMultiplier: 16n,
  largeOperandMultiplier: 2n,
  minComplexity: 16n,
}

export function modexpGas(pricing: ModexpPricing, input: Uint8Array): bigint {
  const { size, iterations } = measure(input, pricing.exponentMultiplier)
  const scale = size > 32n ? pricing.largeOperandMultiplier : 1n
  const complexity = max(pricing.minComplexity, scale * pricing.complexity(size))
  return max(pricing.minGas, pricing.multiplier * ((complexity * iterations) / pricing.divisor))
}
