import { kindOf } from '../../support/bytes.js'
import { type Chain, type ChainFork, changesRules, isDated, type Whole } from './chain.js'

/** A block of viem, ethers or a node's reply fits as it is, since text may be hex. */
export interface Block {
  readonly number?: Whole | string | null
  /** The time in seconds. */
  readonly timestamp?: Whole | string
}

/** The year 5138 in seconds, and 1973 in milliseconds. */
const LATEST_TIMESTAMP = 10n ** 11n

function read(block: Block, key: keyof Block): bigint | undefined {
  const value = block[key]
  if (value === undefined || value === null) return undefined
  const isWhole =
    typeof value === 'string'
      ? /^(\d+|0x[\da-f]+)$/i.test(value)
      : typeof value === 'bigint' || Number.isSafeInteger(value)
  if (!isWhole || BigInt(value) < 0n)
    throw new RangeError(`block.${key} must be a whole number, 0 or more, got ${String(value)}`)
  return BigInt(value)
}

/** The index of the last fork that is known to have begun, or -1. */
function lastBegun({ name, forks }: Chain, block: Block): number {
  if (kindOf(block) !== 'Object')
    throw new TypeError(`block must be { number, timestamp }, got ${kindOf(block)}`)
  const at = { number: read(block, 'number'), timestamp: read(block, 'timestamp') }
  if ((at.timestamp ?? 0n) > LATEST_TIMESTAMP)
    throw new RangeError(`block.timestamp must be in seconds, got ${at.timestamp}`)
  return forks.findLastIndex((fork, i) => {
    if (!isDated(fork)) return i === 0
    const key = fork.block === undefined ? 'timestamp' : 'number'
    const reached = at[key]
    if (reached === undefined)
      throw new TypeError(`block.${key} is needed to tell whether ${name} had reached ${fork.name}`)
    return reached >= (fork.block ?? (fork.timestamp as Whole))
  })
}

const namesOf = (forks: readonly ChainFork[]): string => forks.map(({ name }) => name).join(', ')

/** The fork of a block. A `named` one settles a doubt, and must not contradict the block. */
export function forkAt(chain: Chain, block: Block, named?: ChainFork): ChainFork {
  const { name, forks } = chain
  const begun = lastBegun(chain, block)
  if (begun < 0) {
    if (named) return named
    throw new RangeError(
      `this block of ${name} lies before ${forks[0].name}, the first fork that is known; give the fork`,
    )
  }
  const nextDated = forks.findIndex((fork, i) => i > begun && isDated(fork))
  const stretch = forks.slice(begun, nextDated < 0 ? undefined : nextDated)
  if (named) {
    const sameRules = forks.slice(forks.slice(0, begun + 1).findLastIndex(changesRules), begun)
    if (stretch.includes(named) || sameRules.includes(named)) return named
    throw new RangeError(`this block of ${name} lies in ${forks[begun].name}, not in ${named.name}`)
  }
  const doubtful = stretch.slice(1).filter((fork) => changesRules(fork) && !fork.planned)
  if (doubtful.length === 0) return forks[begun]
  throw new RangeError(
    `it is not known when ${name} began ${namesOf(doubtful)}; give the fork of this block, one of ${namesOf([forks[begun], ...doubtful])}`,
  )
}
