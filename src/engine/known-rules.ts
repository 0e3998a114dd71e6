import { changesRules } from './chains/chain.js'
import { knownChains } from './chains/records.js'
import { buildEngine, type Engine } from './engine.js'
import { FORK_NAMES, FORKS } from './forks.js'

let engines: readonly Engine[] | undefined

/** Every standard fork and every active fork of a known chain that changes a precompile, the newest first. */
export function knownRules(): readonly Engine[] {
  engines ??= [
    ...FORK_NAMES.filter((name) => 'adds' in FORKS[name] || 'changes' in FORKS[name])
      .map((fork) => buildEngine({ fork }))
      .reverse(),
    ...knownChains().flatMap(({ name, forks }) =>
      forks
        .filter((fork) => changesRules(fork) && !fork.planned)
        .map((fork) => buildEngine({ chain: name, fork: fork.name }))
        .reverse(),
    ),
  ]
  return engines
}
