import type { WebAbortSignal } from '../../../support/web-types.js'
import { pause } from './pause.js'
import type { Workers } from './pool.js'
import { claim, type Offer, type Result, runTask, type Task } from './tasks.js'

export interface Entry<Of extends Task = Task> {
  readonly task: Of
  onResult?(result: Result<Of>): void
  /** Present if workers were offered the task. */
  offer?: Offer
  /** Set once the workers have answered, with or without a result. */
  isAnswered?: boolean
  result?: Result<Of>
}

/**
 * The tasks of one proof, which are taken in order, so that the small ones at the end even out the threads. Where the calling
 * thread computes too, it claims any task that no worker has started, so no proof waits for a worker, and a slow one just does less.
 */
export class TaskQueue {
  private readonly open = new Set<Entry>()
  private wake = (): void => undefined
  private readonly onAbort = (): void => this.wake()

  constructor(
    private readonly workers?: Workers,
    private readonly signal?: WebAbortSignal,
  ) {
    signal?.addEventListener('abort', this.onAbort)
  }

  /** Workers take an `urgent` task first. A `kept` one is urgent too, but is left to the calling thread if that computes. */
  add<Of extends Task>(
    task: Of,
    onResult?: (result: Result<Of>) => void,
    priority?: 'urgent' | 'kept',
  ): Entry<Of> {
    const entry: Entry<Of> = { task, onResult }
    const { workers } = this
    if (workers && !(workers.callerComputes && priority === 'kept')) {
      const flag = workers.callerComputes
        ? new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))
        : undefined
      entry.offer = { task, flag }
      workers.run(entry.offer, priority !== undefined).then((result) => {
        if (this.open.has(entry)) Object.assign(entry, { result, isAnswered: true })
        this.wake()
      })
    }
    this.open.add(entry)
    return entry
  }

  /**
   * Completes the `wanted` tasks, and works on others while workers have the last of them. It calls `onResult` from
   * here and never from a worker's message, so that its errors are the caller's.
   */
  async finish<Of extends Task>(
    wanted: readonly Entry<Of>[] = [...this.open] as never,
  ): Promise<Result<Of>[]> {
    const isOpen = (entry: Entry): boolean => this.open.has(entry)
    while (wanted.some(isOpen)) {
      this.signal?.throwIfAborted()
      const candidates = [...wanted.filter(isOpen), ...this.open]
      const next = candidates.find(({ result }) => result) ?? candidates.find((entry) => this.take(entry))
      if (!next) await new Promise<void>((wake) => Object.assign(this, { wake }))
      else {
        const isComputedHere = !next.result
        this.open.delete(next)
        next.result ??= runTask(next.task)
        next.onResult?.(next.result)
        if (isComputedHere) await pause(this.signal)
      }
    }
    return wanted.map(({ result }) => result as Result<Of>)
  }

  /** Withdraws the tasks that no worker has started. */
  cancel(): void {
    this.signal?.removeEventListener('abort', this.onAbort)
    for (const { offer } of this.open) claim(offer?.flag)
    for (const { offer } of this.open) if (offer) this.workers?.withdraw(offer)
  }

  /** Returns whether the calling thread is to compute the task. */
  private take({ offer, isAnswered }: Entry): boolean {
    if (!offer || isAnswered) return true
    if (!offer.flag || !claim(offer.flag)) return false
    this.workers?.withdraw(offer)
    return true
  }
}
