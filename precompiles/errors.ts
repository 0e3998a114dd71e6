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
] as const

export type PrecompileErrorCode = (typeof ERROR_CODES)[number]

/** Where in the input a fault lies. */
export interface Location {
  /** In words, such as "pair 2, G2 point". Items count from 1. */
  readonly part: string
  /** Of the part's first byte. */
  readonly offset: number
}

/** A call that the protocol fails. Any other exception is a bug or a misuse. */
export class PrecompileError extends Error {
  override readonly name = 'PrecompileError'
  readonly code: PrecompileErrorCode
  /** The part at fault, or "input" where the fault lies with the call as a whole. */
  readonly part: string
  /** The byte at which that part begins. */
  readonly offset: number

  constructor(code: PrecompileErrorCode, reason: string, at?: Location) {
    super(at ? `${at.part} at byte ${at.offset}: ${reason}` : reason)
    this.code = code
    this.part = at?.part ?? 'input'
    this.offset = at?.offset ?? 0
  }
}

/** Why a signature precompile gives empty output. The call itself succeeds. */
export interface Rejection extends Location {
  readonly reason: string
}
