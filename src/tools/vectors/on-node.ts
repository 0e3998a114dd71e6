import { engineCache } from '../../engine/engine-cache.js'
import type { NodeCall, NodeDriver, NodeOutcome, Ran } from '../node/driver.js'
import type { VectorCase } from './read.js'
import { caseResult, judge, type Verdict } from './run.js'
import type { TargetRun } from './target.js'

/** A call gets this much more than twice its price, so that a node with a higher price still shows what it charges. */
const SPARE_GAS = 100_000n

function least(a: bigint, b: bigint): bigint {
  return a < b ? a : b
}

/**
 * A case's gas limit is often more than a node allows, and a failure burns all of it. Any limit that covers the
 * price gives the same result, so the limit is lowered, but never below the price.
 */
function callOf(driver: NodeDriver, vector: VectorCase, price: bigint): NodeCall {
  const { address, input, expected } = vector
  const needed = expected.ok && (expected.gas ?? 0n) > price ? (expected.gas as bigint) : price
  const wanted = least(2n * needed + SPARE_GAS, driver.maxGas(vector))
  return { address, input, gasLimit: least(vector.gasLimit, wanted > needed ? wanted : needed) }
}

function verdictOn(vector: VectorCase, { gasLimit }: NodeCall, outcome: Ran, price: bigint): Verdict {
  // Without this test, an empty account would pass a case that expects no output and states no gas.
  if (outcome.ok && outcome.gasUsed === 0n && outcome.output.length === 0 && price > 0n)
    return { mismatch: 'the call returned nothing and used no gas, so the node has no precompile there' }
  return judge({ ...vector, gasLimit }, outcome)
}

/** Runs cases on a node that has their rules. A case over one of the node's limits is skipped. */
export async function runOnNode(
  driver: NodeDriver,
  cases: readonly VectorCase[],
  onProgress?: (done: number) => void,
): Promise<TargetRun> {
  const engineOf = engineCache()
  const prices = cases.map((vector) => engineOf(vector).gas(vector.address, vector.input))
  const calls = cases.map((vector, i) => callOf(driver, vector, prices[i]))
  const start = performance.now()
  const outcomes: NodeOutcome[] = await driver.callAll(calls, onProgress)
  // Cases share their requests, so only the mean time is known.
  const milliseconds = (performance.now() - start) / cases.length
  const run: TargetRun = { results: [], skipped: [] }
  for (const [i, outcome] of outcomes.entries()) {
    if (outcome.status === 'limit') {
      run.skipped.push({ case: cases[i], reason: outcome.reason })
      continue
    }
    const verdict =
      outcome.status === 'ran'
        ? verdictOn(cases[i], calls[i], outcome, prices[i])
        : { mismatch: `the node answered with an error instead of a result: ${outcome.reason}` }
    run.results.push(caseResult(cases[i], verdict, milliseconds))
  }
  return run
}
