import type { WebAbortSignal } from './web-types.js'

const MAX_TRIES = 6
export const FIRST_WAIT = 500
const LONGEST_WAIT = 120_000

export const TRANSIENT_STATUSES: readonly unknown[] = [408, 429, 500, 502, 503, 504]
/** The codes of Node and of its `fetch` for a connection that may work on the next try. */
export const TRANSIENT_CODES =
  /^(?:ECONNRESET|EPIPE|ETIMEDOUT|EAI_AGAIN|UND_ERR_(?:SOCKET|CONNECT_TIMEOUT|RES_CONTENT_LENGTH_MISMATCH))$/

/** An attempt throws this to be tried again. `wait` is the delay in milliseconds that the server asked for. */
export class RetryableError extends Error {
  constructor(
    readonly failure: Error,
    readonly wait?: number,
  ) {
    super(failure.message)
  }

  get asksTooLong(): boolean {
    return (this.wait ?? 0) > LONGEST_WAIT
  }
}

export interface RetryOptions {
  readonly onWait?: (milliseconds: number, failure: Error) => void
  readonly signal?: WebAbortSignal
  /** Whether other requests have succeeded since the last try. The count of tries then starts again. */
  readonly hasProgressed?: (failure: Error) => boolean
  readonly sleep?: (milliseconds: number, signal?: WebAbortSignal) => Promise<unknown>
}

/** Retries with exponential backoff. When it gives up, it throws a `RetryableError` whose message says why. */
export async function withRetries<T>(attempt: () => Promise<T>, options: RetryOptions): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await attempt()
    } catch (error) {
      options.signal?.throwIfAborted()
      if (!(error instanceof RetryableError)) throw error
      if (options.hasProgressed?.(error.failure)) tries = 1
      const wait = error.wait ?? FIRST_WAIT * 2 ** (tries - 1)
      if (error.asksTooLong || tries === MAX_TRIES) {
        error.message += error.asksTooLong
          ? `; try again in ${Math.ceil(wait / 1000)} seconds`
          : `, after ${tries} tries`
        throw error
      }
      options.onWait?.(wait, error.failure)
      await (options.sleep ?? sleep)(wait, options.signal)
    }
  }
}

/** An abort ends the wait early. */
export function sleep(milliseconds: number, signal?: WebAbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve()
    const wake = (): void => {
      clearTimeout(timer)
      signal?.removeEventListener('abort', wake)
      resolve()
    }
    const timer = setTimeout(wake, milliseconds)
    signal?.addEventListener('abort', wake)
  })
}

/** The milliseconds to wait. RFC 9110, section 10.2.3: seconds, or a date, which counts from the server's own clock. */
export function retryAfter(headers: { get(name: string): string | null }): number | undefined {
  const value = headers.get('retry-after')?.trim() ?? ''
  if (/^\d+(?:\.\d+)?$/.test(value)) return 1000 * Number(value)
  const wait = Date.parse(value) - (Date.parse(headers.get('date') ?? '') || Date.now())
  return Number.isNaN(wait) ? undefined : Math.max(wait, 0)
}
