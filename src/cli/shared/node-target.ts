import type { Choice, RuleChoice } from '../../engine/chains/choose.js'
import { NodeDriver } from '../../tools/node/driver.js'
import { rulesByChainId } from '../../tools/node/rules.js'
import type { ProbeResult } from '../../tools/probe/probe.js'
import type { RpcClient } from '../../tools/rpc/client.js'
import { openClient, type RpcFlags } from './rpc.js'
import { progressBar, showProgress } from './terminal.js'

export interface OpenNode {
  readonly client: RpcClient
  readonly driver: NodeDriver
  /** What the node calls itself, or "the node". */
  readonly name: string
}

/** A node whose precompiles are to be tested or timed. */
export interface NodeTarget extends OpenNode {
  readonly rules: RuleChoice
  /** Where the rules come from, such as "from its chain ID". */
  readonly source: string
}

const MAX_NAME_LENGTH = 60

export async function openDriver(flags: RpcFlags): Promise<OpenNode> {
  const client = openClient(flags)
  const driver = await NodeDriver.open(client)
  const version = await client.requestIfOffered('web3_clientVersion')
  return {
    client,
    driver,
    name: typeof version === 'string' && version ? version.slice(0, MAX_NAME_LENGTH) : 'the node',
  }
}

export async function probeWithProgress({ client, driver }: OpenNode): Promise<ProbeResult> {
  // The probe makes its inputs with a curve library, which other subcommands should not wait for.
  const { probe } = await import('../../tools/probe/probe.js')
  return probe(client, driver, (share) =>
    showProgress(`${progressBar(share)} probing, ${driver.requests} calls`),
  ).finally(showProgress)
}

/** Opens the node. Its rules are those that the user gave, or else those of its chain ID, or else the probe's. */
export async function openTarget(flags: RpcFlags, given: Choice): Promise<NodeTarget> {
  const node = await openDriver(flags)
  if (given.chain !== undefined || given.fork !== undefined)
    return { ...node, rules: given, source: 'as given' }
  const known = await rulesByChainId(node.client)
  if (known) return { ...node, rules: known, source: 'from its chain ID' }
  const { record, precompiles, differences } = await probeWithProgress(node)
  const [fork] = record.forks
  if (differences.length === 0 && !fork.precompiles)
    return { ...node, rules: { fork: fork.name }, source: 'from a probe' }
  // A wrong answer may be a fault, so such a precompile keeps its cases, and they fail.
  const isKept = ([name]: [string, unknown]): boolean =>
    precompiles.some((one) => one.name === name && one.status !== 'other-function')
  const departures = Object.fromEntries(Object.entries(fork.precompiles ?? {}).filter(isKept))
  const chain = { name: record.name, forks: [{ ...fork, precompiles: departures }] }
  const source = `from a probe, which took these differences as intended: ${differences.join('; ')}. To test them, give --fork or --chain`
  return { ...node, rules: { chain }, source }
}
