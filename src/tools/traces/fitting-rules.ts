import { knownChains } from '../../engine/chains/records.js'
import { buildEngine, type Engine } from '../../engine/engine.js'
import { DEFAULT_FORK, FORK_NAMES, FORKS } from '../../engine/forks.js'
import { metEmptyAccount } from './judge.js'
import type { RecordedCall } from './record.js'
import type { Note } from './report.js'

/** Mainnet's forks that change a precompile, the newest first. */
const CHANGING_FORKS = FORK_NAMES.slice(0, FORK_NAMES.indexOf(DEFAULT_FORK) + 1)
  .filter((name) => 'adopts' in FORKS[name] || 'changes' in FORKS[name])
  .reverse()

function fits(engine: Engine, address: number, call: RecordedCall): boolean {
  if (call.ok === undefined) return true
  if (!engine.has(address)) return metEmptyAccount(call)
  if (!call.ok) return true
  const price = engine.gas(address, call.input)
  return (
    !engine.refusal(address, call.input) && call.meterings.some(({ gasUsed = price }) => gasUsed === price)
  )
}

/** Narrows down the rules under which a trace may have been made, by its prices alone. */
export class FittingRules {
  private engines = [
    ...CHANGING_FORKS.map((fork) => buildEngine({ fork })),
    ...knownChains().map(({ name }) => buildEngine({ chain: name })),
  ]

  add(address: number, call: RecordedCall): void {
    this.engines = this.engines.filter((engine) => fits(engine, address, call))
  }

  note(): Note {
    const forks = this.engines.filter(({ chain }) => !chain).map(({ fork }) => fork)
    const fitting = forks.length
      ? `the fork ${forks.join(' or ')}`
      : `the chain ${this.engines.map(({ chain }) => chain).join(' or ')}`
    const advice = this.engines.length
      ? `Its prices fit ${fitting}`
      : 'Its prices fit no fork of mainnet, and no known chain as it is today'
    return {
      code: 'other-rules',
      message: `the trace differs from these rules, which usually means the wrong chain or fork. ${advice}`,
    }
  }
}
