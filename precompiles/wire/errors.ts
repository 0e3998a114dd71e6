import { shareAcrossCopies } from '../../src/support/copies.js'

export const ERROR_CODES = [
  'out-of-gas',
  'invalid-length',
  'input-too-large',
  'invalid-padding',
  'not-in-field',
  'not-on-curve',
  'not-in-subgroup',
  'invalid-encoding',
  'hash-mismatch',
  'invalid-proof',
  'disabled',
] as const

/** The reason why the protocol fails a call. docs/reference/precompiles.md explains each code. */
export type PrecompileErrorCode = (typeof ERROR_CODES)[number]

/** Where in the input a fault lies. */
export interface Location {
  /** The part's name, such as "pair 2, G2 point". Items count from 1. */
  readonly part: string
  /** The offset of the part's first byte. */
  readonly offset: number
}

let recordsStack = true

/**
 * Sets whether a new PrecompileError records its stack, and returns the setting before. Recording takes several
 * times as long as the cheapest calls, so the engine, which returns the error as a value, turns it off.
 */
export function setStackRecording(enabled: boolean): boolean {
  const before = recordsStack
  recordsStack = enabled
  return before
}

/** A call that the protocol fails. Any other exception is a bug or a misuse. */
export class PrecompileError extends Error {
  static {
    shareAcrossCopies(PrecompileError, 'PrecompileError')
  }

  override readonly name = 'PrecompileError'
  readonly code: PrecompileErrorCode
  /** The part at fault, or "input" where the fault lies with the call as a whole. */
  readonly part: string
  /** The byte at which that part begins. */
  readonly offset: number

  constructor(code: PrecompileErrorCode, reason: string, at?: Location) {
    const limit = Error.stackTraceLimit
    // Reflect.set does nothing, where an assignment would throw, on a host that has frozen Error.
    const isSuspended = !recordsStack && limit !== undefined && Reflect.set(Error, 'stackTraceLimit', 0)
    super(at ? `${at.part} at byte ${at.offset}: ${reason}` : reason)
    if (isSuspended) Error.stackTraceLimit = limit
    this.code = code
    this.part = at?.part ?? 'input'
    this.offset = at?.offset ?? 0
  }
}

/** Why a signature precompile gives empty output. The call itself succeeds. */
export interface Rejection extends Location {
  readonly reason: string
}
