import { setTimeout as sleep } from 'node:timers/promises'
import type { Dispatcher } from 'undici'
import { retryAfter } from '../../support/retry-after.js'
import { MAX_FILE_BYTES } from '../../tools/vectors/records.js'
import { UsageError } from '../shared/exit.js'
import { collect } from '../shared/files.js'
import { showProgress } from '../shared/terminal.js'

/** No other file from that host will arrive either. */
export class HostUnreachable extends Error {}

/** A failure that may pass. */
class Setback extends Error {
  constructor(
    message: string,
    /** What the server asked for, in milliseconds. */
    readonly wait?: number,
  ) {
    super(message)
  }
}

const TRIES = 5
const FIRST_WAIT_MS = 500
const LONGEST_WAIT_MS = 120_000
const TIMEOUT_MS = 120_000
/** So many requests in a row that use up their tries mean that the host is down. */
const MAX_LOST_IN_A_ROW = 2
const PASSING_STATUSES = [408, 429, 500, 502, 503, 504]
const PASSING_CODES =
  /^(?:ECONNRESET|EPIPE|ETIMEDOUT|EAI_AGAIN|TimeoutError|UND_ERR_(?:SOCKET|.*_TIMEOUT|RES_CONTENT_LENGTH_MISMATCH))$/

/** As curl reads them: lower case first, `all_proxy` as the fallback, and http where the scheme is left out. */
function proxyFor(scheme: 'http' | 'https'): string {
  const names = [scheme, 'all'].flatMap((kind) => [`${kind}_proxy`, `${kind}_proxy`.toUpperCase()])
  const name = names.find((candidate) => process.env[candidate])
  if (name === undefined) return ''
  const value = process.env[name] as string
  const url = value.includes('://') ? value : `http://${value}`
  if (/^https?:/i.test(url) && URL.canParse(url)) return url
  // The value may hold a password.
  throw new UsageError(`${name} must be the URL of an http or https proxy`)
}

/** `fetch` wraps what went wrong, at times twice. */
function rootCause(error: Error): string {
  if (error.cause instanceof Error) return rootCause(error.cause)
  const { code } = error as NodeJS.ErrnoException
  if (error.name === 'TimeoutError') return error.name
  return typeof code === 'string' && code !== 'UND_ERR_ABORTED' ? code : error.message
}

/** Fetches through the proxy that the environment names, and tries again where that may help. */
export class Fetcher {
  private lostInARow = 0

  private constructor(
    private readonly fetch: typeof import('undici').fetch,
    private readonly dispatcher: Dispatcher,
    private readonly hasProxy: boolean,
    private readonly pause: (milliseconds: number) => Promise<unknown>,
  ) {}

  static async open(pause: (milliseconds: number) => Promise<unknown> = sleep): Promise<Fetcher> {
    const [httpProxy, httpsProxy] = [proxyFor('http'), proxyFor('https')]
    // Node's own fetch knows no proxy, and no other subcommand should wait for this library to load.
    const { EnvHttpProxyAgent, fetch } = await import('undici')
    // Proxies often refuse a tunnel to any port but 443, so plain http is asked for plainly.
    const dispatcher = new EnvHttpProxyAgent({ httpProxy, httpsProxy, proxyTunnel: false })
    return new Fetcher(fetch, dispatcher, Boolean(httpProxy || httpsProxy), pause)
  }

  async get(url: string): Promise<Uint8Array> {
    for (let tries = 1; ; tries++) {
      try {
        const content = await this.getOnce(url)
        this.lostInARow = 0
        return content
      } catch (error) {
        if (!(error instanceof Setback)) throw error
        await this.waitOut(error, tries)
      }
    }
  }

  close(): Promise<void> {
    return this.dispatcher.destroy()
  }

  private async waitOut({ message, wait }: Setback, tries: number): Promise<void> {
    if (tries === TRIES) {
      const Failure = ++this.lostInARow < MAX_LOST_IN_A_ROW ? Error : HostUnreachable
      throw new Failure(`${message}, after ${TRIES} tries`)
    }
    const milliseconds = wait ?? FIRST_WAIT_MS * 2 ** (tries - 1)
    const seconds = Math.ceil(milliseconds / 1000)
    if (milliseconds > LONGEST_WAIT_MS)
      throw new HostUnreachable(`${message}; try again in ${seconds} seconds`)
    showProgress(`waiting ${seconds} s after ${message}`)
    await this.pause(milliseconds)
  }

  private async getOnce(url: string): Promise<Uint8Array> {
    const { dispatcher } = this
    const response = await this.fetch(url, { dispatcher, signal: AbortSignal.timeout(TIMEOUT_MS) }).catch(
      (error: Error) => {
        const cause = rootCause(error)
        const Failure = PASSING_CODES.test(cause) ? Setback : HostUnreachable
        throw new Failure(
          `cannot reach ${new URL(url).host}${this.hasProxy ? ' with a proxy set' : ''}: ${cause}`,
        )
      },
    )
    const { ok, body, status, headers } = response
    if (ok && body) {
      return collect(body, MAX_FILE_BYTES).catch((error: Error) => {
        const cause = rootCause(error)
        throw PASSING_CODES.test(cause) ? new Setback(`${cause} while reading ${url}`) : error
      })
    }
    await body?.cancel()
    const [message, wait] = [`HTTP ${status} for ${url}`, retryAfter(headers)]
    // GitHub also answers 403 to too many requests, and then says how long to wait.
    const mayPass = PASSING_STATUSES.includes(status) || (status === 403 && wait !== undefined)
    throw mayPass ? new Setback(message, wait) : new Error(message)
  }
}
