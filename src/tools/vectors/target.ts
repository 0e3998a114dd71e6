import { isRecord, type RuleChoice, rulesName } from '../../engine/chains/choose.js'
import type { Engine } from '../../engine/engine.js'
import { engineCache } from '../../engine/engine-cache.js'
import type { VectorCase } from './read.js'
import type { CaseResult } from './run.js'

// An EVM under test has one set of rules, whereas vector files mix cases for several.

export interface SkippedCase {
  readonly case: VectorCase
  readonly reason: string
  /** The target has the precompile, but with another price or limit than the case assumes. */
  readonly isForOtherRules?: boolean
}

/** The cases that an EVM ran, and those that it could not be asked. */
export interface TargetRun {
  readonly results: CaseResult[]
  readonly skipped: SkippedCase[]
}

/** Why these rules fail the call before they look at its values, if they do. */
function obstacle(engine: Engine, { address, input, gasLimit }: VectorCase): string | undefined {
  return (
    engine.refusal(address, input)?.code ?? (engine.gas(address, input) > gasLimit ? 'out-of-gas' : undefined)
  )
}

/** A case that fits neither its own rules nor the target's is run, so that a wrong expectation is never hidden. */
function reasonToSkip(vector: VectorCase, own: Engine, target: Engine): string | undefined {
  const { address, input, expected } = vector
  const name = rulesName(target)
  if (!target.has(address)) return `not active in ${name}`
  const other = `written for ${rulesName(own)}, and ${name}`
  const [ownObstacle, targetObstacle] = [obstacle(own, vector), obstacle(target, vector)]
  const isExpected = expected.ok ? !targetObstacle : targetObstacle && targetObstacle === expected.code
  if (ownObstacle !== targetObstacle && !isExpected) {
    if (targetObstacle === 'disabled') return `${other} fails every call`
    const isPrice = [ownObstacle, targetObstacle].every((code) => !code || code === 'out-of-gas')
    return `${other} has ${isPrice ? 'another price' : 'other limits on the input'}`
  }
  const price = own.gas(address, input)
  const isRepriced = expected.ok && expected.gas === price && price !== target.gas(address, input)
  return isRepriced ? `${other} has another price` : undefined
}

/** Splits the cases into those that also hold under `rules`, which then carry these rules, and the rest. */
export function casesFor(
  cases: readonly VectorCase[],
  rules: RuleChoice,
): { cases: VectorCase[]; skipped: SkippedCase[] } {
  const engineOf = engineCache()
  const target = engineOf(rules)
  const chain = isRecord(rules.chain) ? rules.chain : target.chain
  const fitting: VectorCase[] = []
  const skipped: SkippedCase[] = []
  for (const vector of cases) {
    const reason = reasonToSkip(vector, engineOf(vector), target)
    if (reason) skipped.push({ case: vector, reason, isForOtherRules: target.has(vector.address) })
    else fitting.push({ ...vector, chain, fork: target.fork })
  }
  return { cases: fitting, skipped }
}
