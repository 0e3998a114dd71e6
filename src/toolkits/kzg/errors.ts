import { shareAcrossCopies } from '../../support/copies.js'

/** A trusted setup that cannot be used. */
export class TrustedSetupError extends Error {
  static {
    shareAcrossCopies(TrustedSetupError, 'TrustedSetupError')
  }

  override readonly name = 'TrustedSetupError'

  constructor(
    reason: string,
    /** The faulty line, counted from 1. It is absent if no single line is at fault, or the setup is an object. */
    readonly line?: number,
  ) {
    super(`trusted setup${line === undefined ? '' : `, line ${line}`}: ${reason}`)
  }
}
