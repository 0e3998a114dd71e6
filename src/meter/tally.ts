/** What the meter and the bill both count. */
export interface Tally {
  /** The number of calls, including the failed ones. */
  calls: number
  failures: number
  /** The price of the successful calls. */
  gasCharged: bigint
  /** The gas limits of the failed calls. */
  gasBurnt: bigint
}

export function tallyOf(ok: boolean, gas: bigint): Tally {
  return { calls: 1, failures: Number(!ok), gasCharged: ok ? gas : 0n, gasBurnt: ok ? 0n : gas }
}

export function addTally(total: Tally, part: Tally): void {
  total.calls += part.calls
  total.failures += part.failures
  total.gasCharged += part.gasCharged
  total.gasBurnt += part.gasBurnt
}
