import { sleep } from '../../support/retry.js'
import type { WebAbortSignal } from '../../support/web-types.js'

/**
 * Makes all requests of one client share a rate limit. A refusal pauses them and halves the number that may be in
 * flight, and each success raises that number a little, as in TCP's congestion control.
 */
export class Throttle {
  private limit = Number.POSITIVE_INFINITY
  private inFlight = 0
  private pause: Promise<void> | undefined
  private readonly waiting: (() => void)[] = []

  async run<T>(request: () => Promise<T>): Promise<T> {
    while (this.pause || this.inFlight >= Math.floor(this.limit))
      await (this.pause ?? new Promise<void>((wake) => this.waiting.push(wake)))
    this.inFlight++
    try {
      const result = await request()
      this.limit += 1 / this.limit
      return result
    } finally {
      this.inFlight--
      for (const wake of this.waiting.splice(0)) wake()
    }
  }

  /** Call it while the refused request still counts as in flight. Refusals during one pause count once. */
  slowDown(milliseconds: number, signal?: WebAbortSignal): void {
    if (!this.pause) this.limit = Math.max(1, Math.min(this.limit, this.inFlight) / 2)
    const pause = Promise.all([this.pause, sleep(milliseconds, signal)]).then(() => {
      if (this.pause === pause) this.pause = undefined
    })
    this.pause = pause
  }
}
