import { FORK_NAMES, FORKS, type Fork, type StandardFork } from '../forks.js'
import type { ChainFork } from './chain.js'

type Start = Pick<ChainFork, 'block' | 'timestamp' | 'planned'>

/** The standard forks from `first` to `last` as a chain's own. A bare number is a timestamp. */
export function lineage(
  first: StandardFork,
  last: StandardFork,
  starts: { readonly [Name in StandardFork]?: number | Start },
): ChainFork[] {
  return FORK_NAMES.slice(FORK_NAMES.indexOf(first), FORK_NAMES.indexOf(last) + 1).map((name) => {
    const { aliases, adds, changes }: Fork = FORKS[name]
    const start = starts[name]
    const base = name === first || adds || changes ? name : undefined
    return { name, aliases, base, ...(typeof start === 'number' ? { timestamp: start } : start) }
  })
}
