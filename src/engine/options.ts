import { kindOf } from '../../precompiles/input.js'

/** Refuses what is no plain record, and a misspelt key, which would otherwise leave a wrong price in force. */
export function checkKeys(record: unknown, what: string, known: readonly string[]): void {
  checkRecord(record, what)
  for (const key of Object.keys(record)) {
    if (!known.includes(key)) {
      throw new TypeError(`${what}: unknown key ${JSON.stringify(key)}; the keys are ${known.join(', ')}`)
    }
  }
}

export function checkRecord(record: unknown, what: string): asserts record is object {
  const kind = kindOf(record)
  if (kind !== 'Object') throw new TypeError(`${what} must be a plain object, got ${kind}`)
}

export function checkGas(gas: unknown, what: string): asserts gas is bigint {
  if (typeof gas !== 'bigint')
    throw new TypeError(`${what} must be a bigint such as 3000n, got ${typeof gas}`)
  if (gas < 0n) throw new RangeError(`${what} must not be negative, got ${gas}`)
}
