import { kindOf } from '../../support/bytes.js'
import { shareAcrossCopies } from '../../support/copies.js'

/** The kind of fault in a hash, signature or key. docs/reference/ecdsa.md explains each code. */
export type EcdsaErrorCode =
  | 'invalid-hash'
  | 'invalid-signature'
  | 'invalid-key'
  | 'wrong-curve'
  | 'ambiguous-format'
  | 'missing-recovery-bit'
  | 'high-s'
  | 'wrong-signer'

/** A hash, signature or key that cannot be used. An argument of the wrong type is a `TypeError` instead. */
export class EcdsaError extends Error {
  static {
    shareAcrossCopies(EcdsaError, 'EcdsaError')
  }

  override readonly name = 'EcdsaError'

  constructor(
    readonly code: EcdsaErrorCode,
    message: string,
  ) {
    super(message)
  }
}

const CODES = {
  hash: 'invalid-hash',
  signature: 'invalid-signature',
  assertion: 'invalid-signature',
  authenticatorData: 'invalid-signature',
  clientDataJSON: 'invalid-signature',
  'public key': 'invalid-key',
  'private key': 'invalid-key',
} as const

/** What a reader is reading. Its errors begin with this. */
export type Subject = keyof typeof CODES

export function invalid(subject: Subject, reason: string): EcdsaError {
  return new EcdsaError(CODES[subject], `${subject}: ${reason}`)
}

/** The result, or the error that says why there is none. */
export function attempt<T>(read: () => T): T | EcdsaError {
  try {
    return read()
  } catch (error) {
    if (error instanceof EcdsaError) return error
    throw error
  }
}

export function succeeded<T>(outcome: T | EcdsaError): outcome is T {
  return !(outcome instanceof EcdsaError)
}

export function wrongCurve(
  subject: Subject,
  part: 'curve' | 'algorithm',
  found: string,
  curve: string,
): EcdsaError {
  const expected = part === 'curve' ? curve : `an EC key on ${curve}`
  return new EcdsaError('wrong-curve', `${subject}: the ${part} is ${found}, expected ${expected}`)
}

export function wrongKeyType(subject: Subject, value: unknown): TypeError {
  return new TypeError(`${subject} must be bytes or text, got ${kindOf(value)}; a key object will also do`)
}

export function checkChoice<T extends string>(value: T, what: string, choices: readonly T[]): void {
  if (choices.includes(value)) return
  const got =
    typeof value === 'string' && value.length < 20 ? `"${value}"` : `a value of type ${typeof value}`
  throw new TypeError(`${what} must be one of ${choices.join(', ')}; got ${got}`)
}

/** A truthy test would take the text "false" for true, and 0 or null would switch a check off. */
export function readFlag(value: unknown, what: string, byDefault: boolean): boolean {
  if (value === undefined || typeof value === 'boolean') return value ?? byDefault
  throw new TypeError(`${what} must be true or false, got ${typeof value}`)
}
