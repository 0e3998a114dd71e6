/** A case or a call failed. */
const EXIT_FAILED = 1
/** The command could not use its arguments or a file. */
export const EXIT_UNUSABLE = 2

/** The user's mistake. Its message, printed as one line, should name the file or argument and the cause. */
export class UsageError extends Error {
  override readonly name = 'UsageError'
}

/** The command ran and its answer is no. */
export function markFailed(): void {
  process.exitCode = EXIT_FAILED
}

/** For a library call that is handed the user's own words, and whose errors therefore are about those. */
export function blameUser<T>(action: () => T, prefix = ''): T {
  try {
    return action()
  } catch (error) {
    throw new UsageError(prefix + (error as Error).message, { cause: error })
  }
}
