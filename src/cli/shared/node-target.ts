import type { Choice } from '../../engine/chains/choose.js'
import { NodeDriver } from '../../tools/node/driver.js'
import { rulesByChainId } from '../../tools/node/rules.js'
import { UsageError } from './exit.js'
import { openClient, type RpcFlags } from './rpc.js'

/** A node whose precompiles are to be tested or timed. */
export interface NodeTarget {
  readonly driver: NodeDriver
  /** What the node calls itself, or "the node". */
  readonly name: string
  readonly rules: Omit<Choice, 'block'>
  /** Where the rules come from, such as "from its chain ID". */
  readonly source: string
}

const MAX_NAME_LENGTH = 60

/** Opens the node. Its rules are those that the user gave, or else those of its chain ID, or else the probe's. */
export async function openTarget(flags: RpcFlags, given: Choice): Promise<NodeTarget> {
  const client = openClient(flags)
  const driver = await NodeDriver.open(client)
  const version = await client.requestIfOffered('web3_clientVersion')
  const name = typeof version === 'string' && version ? version.slice(0, MAX_NAME_LENGTH) : 'the node'
  if (given.chain !== undefined || given.fork !== undefined)
    return { driver, name, rules: given, source: 'as given' }
  const known = await rulesByChainId(client)
  if (known) return { driver, name, rules: known, source: 'from its chain ID' }
  throw new UsageError('the chain ID of the node is not a known one; give --fork or --chain')
}
