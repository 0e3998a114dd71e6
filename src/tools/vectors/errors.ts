import { shareAcrossCopies } from '../../support/copies.js'

/** A file that cannot be used. The message names the file, the case if there is one, and the cause. */
export class VectorFileError extends Error {
  static {
    shareAcrossCopies(VectorFileError, 'VectorFileError')
  }

  override readonly name = 'VectorFileError'

  constructor(
    /** `not-vectors` means another kind of JSON. `unknown-precompile` means that the file does not say what it tests. */
    readonly code: 'malformed' | 'too-large' | 'not-vectors' | 'unknown-precompile',
    readonly file: string,
    /** What is wrong, and in which case. */
    readonly reason: string,
  ) {
    super(`${file}: ${reason}`)
  }
}
