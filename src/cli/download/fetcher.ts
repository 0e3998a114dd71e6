import {
  RetryableError,
  type RetryOptions,
  retryAfter,
  TRANSIENT_CODES,
  TRANSIENT_STATUSES,
  withRetries,
} from '../../support/retry.js'
import { MAX_FILE_BYTES } from '../../tools/vectors/records.js'
import { UsageError } from '../shared/exit.js'
import { collect } from '../shared/files.js'
import { proxyTransport } from '../shared/http.js'
import { showProgress } from '../shared/terminal.js'

/** No other file from that host will arrive either. */
export class HostUnreachable extends Error {}

const TIMEOUT = 120_000
/** The host counts as down when this many requests in a row use up their tries. */
const MAX_LOST_IN_A_ROW = 2

async function getOnce(url: string): Promise<Uint8Array> {
  const signal = AbortSignal.timeout(TIMEOUT)
  const codeOf = ({ code, message }: NodeJS.ErrnoException): string =>
    signal.aborted ? 'ETIMEDOUT' : (code ?? message)
  const { status, headers, body } = await proxyTransport()(new URL(url), { signal }).catch((error) => {
    if (error instanceof UsageError) throw error
    const failure = new HostUnreachable(`cannot reach ${new URL(url).host}: ${codeOf(error)}`)
    throw TRANSIENT_CODES.test(codeOf(error)) ? new RetryableError(failure) : failure
  })
  const content = await collect(body, MAX_FILE_BYTES).catch((error) => {
    if (!TRANSIENT_CODES.test(codeOf(error))) throw error
    throw new RetryableError(new Error(`${codeOf(error)} while reading ${url}`))
  })
  if (status < 300) return content
  const [failure, wait] = [new Error(`HTTP ${status} for ${url}`), retryAfter(headers)]
  // GitHub also answers 403 to too many requests, and then says how long to wait.
  const isTransient = TRANSIENT_STATUSES.includes(status) || (status === 403 && wait !== undefined)
  throw isTransient ? new RetryableError(failure, wait) : failure
}

/** Downloads files with retries, and notices when their host is down. */
export class Fetcher {
  private lostInARow = 0

  constructor(private readonly sleep?: RetryOptions['sleep']) {}

  async get(url: string): Promise<Uint8Array> {
    const content = await withRetries(() => getOnce(url), {
      sleep: this.sleep,
      onWait: (wait, { message }) => showProgress(`waiting ${Math.ceil(wait / 1000)} s after ${message}`),
    }).catch((error) => {
      if (!(error instanceof RetryableError)) throw error
      const isDown = error.asksTooLong || ++this.lostInARow >= MAX_LOST_IN_A_ROW
      throw isDown ? new HostUnreachable(error.message) : error
    })
    this.lostInARow = 0
    return content
  }
}
