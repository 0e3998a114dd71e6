import { type Command, Option } from 'commander'
import type { Chain } from '../../engine/chains/chain.js'
import { type Choice, findChain } from '../../engine/chains/choose.js'
import { knownChains } from '../../engine/chains/records.js'
import { buildEngine, type Engine } from '../../engine/engine.js'
import { DEFAULT_FORK } from '../../engine/forks.js'
import { blameUser, UsageError } from './exit.js'
import { readRulesFile } from './rules-file.js'

// --chain and --fork: given once each to choose the rules, or any number of times to compare them.

export interface RuleOptions {
  readonly chain?: string
  readonly fork?: string
}

export interface ComparingOptions {
  readonly chain?: readonly string[]
  readonly fork?: readonly string[]
}

/** One set of rules among those that are compared. */
export interface Column {
  /** "osaka", "base" or "base:jovian": as much as the user chose. */
  readonly label: string
  readonly choice: Choice
  readonly engine: Engine
}

const CHAIN_FORMS = 'a name, an ID, NAME:FORK, or a .json file with a record'

export function addRuleOptions(command: Command, whose = 'whose rules apply'): Command {
  return command
    .option('--chain <chain>', `the chain ${whose}: ${CHAIN_FORMS}`)
    .option('--fork <name>', `the fork ${whose} (default: the chain's newest, or ${DEFAULT_FORK})`)
}

export function addComparingOptions(command: Command): Command {
  const list = (flags: string, description: string): Option =>
    new Option(flags, description).argParser((text, earlier: string[] = []) => [
      ...earlier,
      ...text.split(','),
    ])
  return command
    .addOption(list('--chain <chain>', `${CHAIN_FORMS}; give several, or "all", to compare them`))
    .addOption(
      list('--fork <name>', `give several to compare them (default: the chain's newest, or ${DEFAULT_FORK})`),
    )
}

async function readRecord(path: string): Promise<Chain> {
  const record = (await readRulesFile(path)) as Chain
  return blameUser(() => findChain(record), `${path}: `)
}

/** The options as the library takes them, once they are known to name some rules. */
export async function readChoice({ chain: given, fork }: RuleOptions): Promise<Choice> {
  // The colon of a Windows drive is followed by a path.
  const [, name = given, ownFork] = /^(.+):([^:/\\.]+)$/.exec(given ?? '') ?? []
  if (ownFork !== undefined && fork !== undefined)
    throw new UsageError(`give the fork in --chain ${given} or with --fork, not both`)
  const choice = {
    chain: name !== undefined && /\.json$/i.test(name) ? await readRecord(name) : name,
    fork: ownFork ?? fork,
  }
  blameUser(() => buildEngine(choice))
  return choice
}

export async function readEngine(options: RuleOptions): Promise<Engine> {
  return buildEngine(await readChoice(options))
}

/** Each chain with each fork. */
export async function readColumns({ chain: chains, fork: forks }: ComparingOptions): Promise<Column[]> {
  const everyChain = chains?.flatMap((chain) =>
    /^\s*all\s*$/i.test(chain) ? knownChains().map(({ name }) => name) : chain,
  )
  const columns: Column[] = []
  for (const chain of everyChain ?? [undefined]) {
    for (const fork of forks ?? [undefined]) {
      const choice = await readChoice({ chain, fork })
      const engine = buildEngine(choice)
      const parts = [engine.chain, chain === undefined || choice.fork !== undefined ? engine.fork : undefined]
      const label = parts.filter(Boolean).join(':')
      const twin = columns.find((column) => column.label === label)
      if (!twin) columns.push({ label, choice, engine })
      else if (typeof twin.choice.chain === 'object' || typeof choice.chain === 'object')
        throw new UsageError(`two of the chains are named ${label}; give your record a name of its own`)
    }
  }
  return columns
}
