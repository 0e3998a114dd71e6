import type { Curve } from './curves.js'
import { EcdsaError, invalid } from './errors.js'

/** An ECDSA signature, with its recovery bit if that is known. */
export interface Signature {
  readonly r: bigint
  readonly s: bigint
  /** The recovery bit, which is v minus 27, if it is known. */
  readonly yParity?: 0 | 1
}

/** What a caller's signature can mean. A public key can tell which of several it does. */
export interface Readings {
  /** The list is never empty. */
  readonly all: readonly Signature[]
  /** Why the first cannot be taken for granted, if it cannot. */
  readonly doubt?: EcdsaError
}

export const V_BASE = 27
/** EIP-155: v is this, plus twice the chain ID, plus the recovery bit. */
export const CHAIN_V_BASE = 35
/** EIP-2098 keeps the recovery bit here, on top of s. */
export const PARITY_BIT = 1n << 255n

export function soleReading({ all, doubt }: Readings): Signature {
  if (doubt) throw doubt
  return all[0]
}

/** Returns the recovery bit of a v that is 0 or 1, 27 or 28, or includes a chain ID. */
export function parityOfV(v: bigint): 0 | 1 | undefined {
  if (v === 0n || v === 1n) return v === 1n ? 1 : 0
  if (v === BigInt(V_BASE) || v === BigInt(V_BASE + 1) || v >= CHAIN_V_BASE) return v % 2n === 0n ? 1 : 0
  return undefined
}

export function splitParityAndS(word: bigint): Required<Omit<Signature, 'r'>> {
  return { s: word % PARITY_BIT, yParity: word < PARITY_BIT ? 0 : 1 }
}

export function checkRange(curve: Curve, signature: Signature): Signature {
  for (const name of ['r', 's'] as const) {
    if (signature[name] <= 0n) throw invalid('signature', `${name} must be above zero`)
    if (signature[name] >= curve.order)
      throw invalid('signature', `${name} is not below the order of ${curve.name}`)
  }
  return signature
}

export function hasHighS({ order }: Curve, { s }: Signature): boolean {
  return s > order >> 1n
}

export function requireLowS(curve: Curve, signature: Signature): Signature {
  if (!hasHighS(curve, signature)) return signature
  throw new EcdsaError('high-s', 'signature: s is above half the group order; normalizeSignature lowers it')
}

export function requireParity({ yParity }: Signature, fix: string): 0 | 1 {
  if (yParity === undefined)
    throw new EcdsaError('missing-recovery-bit', `signature: has no recovery bit; ${fix}`)
  return yParity
}
