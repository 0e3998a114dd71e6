import { TraceError } from '../errors.js'
import { type Entry, isTransaction } from '../record.js'
import type { Client } from './client.js'
import { completeSteps } from './complete-steps.js'

/** Creation code that calls IDENTITY: PUSH1 0, DUP1 four times, PUSH1 4, PUSH2 1000, CALL. */
const PROBE = { data: '0x60008080808060046103e8f1', gas: '0x20000' }
const PLAIN_TRANSFER_GAS = 21_000n

/** A tracer that omits precompiles may still show a transaction that is sent to one. */
const showsInnerCall = (entry: Entry): boolean =>
  isTransaction(entry) && entry.calls.some(({ path }) => path.length > 0)
const isFromSteps = (entry: Entry): boolean => isTransaction(entry) && entry.fromSteps === true

/** Whether another way of asking might work. */
function isRefusal(error: unknown): error is TraceError {
  return (
    error instanceof TraceError &&
    ['no-method', 'node-error', 'not-a-trace', 'lacks-calls'].includes(error.code)
  )
}

/** Gets traces out of a node by the cheapest method that is known to show precompile calls. */
export class Tracer {
  private readonly client: Client
  private callTracer: 'unproven' | 'complete' | 'omitting' | 'missing' = 'unproven'
  private isProbed = false
  private tracesBlocks = true
  /** Why the node gives no struct logs, once that is known. */
  private lackOfSteps: TraceError | undefined

  constructor(client: Client) {
    this.client = client
  }

  /** Geth would give up after five seconds. */
  private config(members: object): object {
    return { ...members, timeout: `${Math.ceil(this.client.timeout / 1000)}s` }
  }

  private frames(method: string, ...params: unknown[]): Promise<Entry[]> {
    const config = this.config({ tracer: 'callTracer', tracerConfig: { includePrecompiles: true } })
    return this.client.trace(method, ...params, config)
  }

  /** Whether it is proven that the node's callTracer shows precompile calls, by these entries or by a trial call. */
  private async isComplete(entries: readonly Entry[]): Promise<boolean> {
    if (entries.some(showsInnerCall)) this.callTracer = 'complete'
    if (this.callTracer === 'unproven' && !this.isProbed) {
      this.isProbed = true
      const trial = await this.frames('debug_traceCall', PROBE, 'latest').catch((error) => {
        if (!(error instanceof TraceError)) throw error
      })
      if (trial) this.callTracer = trial.some(showsInnerCall) ? 'complete' : 'omitting'
    }
    return this.callTracer === 'complete'
  }

  async block(number: string, hashes: readonly string[]): Promise<Entry[]> {
    if (hashes.length === 0) return []
    if (this.tracesBlocks && (this.callTracer === 'unproven' || this.callTracer === 'complete')) {
      const entries = await this.frames('debug_traceBlockByNumber', number).catch((error) => {
        if (!isRefusal(error)) throw error
        this.tracesBlocks = false
        return []
      })
      const isWhole = entries.filter(isTransaction).length >= hashes.length
      if (isWhole && !entries.some(isFromSteps) && ((await this.isComplete(entries)) || this.lackOfSteps)) {
        // Older nodes give only the place in the block.
        let place = 0
        return entries.map((entry) => {
          if (!isTransaction(entry)) return entry
          const hash = hashes[place++]
          return entry.origin.transaction?.startsWith('0x')
            ? entry
            : { ...entry, origin: { transaction: hash } }
        })
      }
    }
    const entries: Entry[] = []
    for (const hash of hashes) entries.push(...(await this.transaction(hash)))
    return entries
  }

  async transaction(hash: string): Promise<Entry[]> {
    const entries = await this.best(hash)
    if (!entries.some(isTransaction)) throw new TraceError('node-error', `the node gave no trace of ${hash}`)
    const named = entries.some(isFromSteps) ? await completeSteps(this.client, hash, entries) : entries
    return named.map((entry) => (isTransaction(entry) ? { ...entry, origin: { transaction: hash } } : entry))
  }

  private async best(hash: string): Promise<Entry[]> {
    if (this.callTracer === 'missing' || this.callTracer === 'omitting') return this.steps(hash)
    let frames: Entry[]
    try {
      frames = await this.frames('debug_traceTransaction', hash)
    } catch (error) {
      if (!isRefusal(error)) throw error
      const steps = await this.steps(hash)
      this.callTracer = 'missing'
      return steps
    }
    // Ganache ignores the tracer.
    if (frames.some(isFromSteps)) this.callTracer = 'missing'
    const isTransfer = frames.every((entry) => isTransaction(entry) && entry.gasUsed === PLAIN_TRANSFER_GAS)
    if (frames.some(isFromSteps) || isTransfer || (await this.isComplete(frames))) return frames
    try {
      if (this.lackOfSteps) throw this.lackOfSteps
      const steps = await this.steps(hash)
      if (steps.some(showsInnerCall)) this.callTracer = 'omitting'
      return steps
    } catch (error) {
      if (!(error instanceof TraceError) || error.code === 'lacks-calls') throw error
      this.lackOfSteps = error
      const message = `the node's callTracer showed no precompile call, which does not prove that none was made: some leave them out, and the node gave no struct logs to check (${error.message})`
      return [...frames, { code: 'maybe-omitted', message }]
    }
  }

  private async steps(hash: string): Promise<Entry[]> {
    try {
      const entries = await this.client.trace(
        'debug_traceTransaction',
        hash,
        this.config({ enableMemory: true, enableReturnData: true, disableStorage: true }),
      )
      if (entries.some(isFromSteps)) return entries
      throw new TraceError('no-method', 'it answers with call frames')
    } catch (error) {
      if (this.callTracer !== 'omitting' || !(error instanceof TraceError)) throw error
      throw new TraceError(
        'lacks-calls',
        `the node's callTracer leaves precompile calls out, and it gave no struct logs: ${error.message}`,
      )
    }
  }
}
