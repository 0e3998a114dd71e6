import type { Choice, RuleChoice } from './chains/choose.js'
import { buildEngine, type Engine } from './engine.js'

/** For a run over many calls: builds the engine of each chain and fork once. */
export function engineCache(): (choice: RuleChoice) => Engine {
  const byChain = new Map<Choice['chain'], Map<Choice['fork'], Engine>>()
  return ({ chain, fork }) => {
    const byFork = byChain.get(chain) ?? new Map()
    const engine = byFork.get(fork) ?? buildEngine({ chain, fork })
    byChain.set(chain, byFork.set(fork, engine))
    return engine
  }
}
