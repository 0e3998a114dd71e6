import type { Block } from '../../../engine/chains/blocks.js'
import { choose, findChain, knownChain, rulesName } from '../../../engine/chains/choose.js'
import { DEFAULT_FORK, standardFork } from '../../../engine/forks.js'
import { goesBy } from '../../../support/words.js'
import { TraceError } from '../errors.js'
import type { Rules } from '../judge.js'
import { isMembers, quantity } from '../read/members.js'
import type { Note } from '../report.js'
import type { Client } from './client.js'

type Choice = Rules['choice']

export interface NodeRules {
  readonly at: (block: Block) => Choice
  readonly notes: readonly Note[]
}

/** Of anvil and Hardhat, and of Ganache and geth --dev. */
const DEVELOPMENT_IDS = [31337n, 1337n]

function fixed(choice: Choice, message?: string): NodeRules {
  return { at: () => choice, notes: message ? [{ code: 'assumed-rules', message }] : [] }
}

async function assumeRules(client: Client, id: bigint | undefined): Promise<NodeRules> {
  const version = String(await client.requestIfOffered('web3_clientVersion'))
  const info = /^anvil/i.test(version) ? await client.requestIfOffered('anvil_nodeInfo') : undefined
  const reported = isMembers(info) ? standardFork(String(info.hardFork)) : undefined
  const [fork, reason] = reported
    ? [reported, 'which anvil says it runs']
    : /^ganache/i.test(version)
      ? ['shanghai', 'the newest that Ganache has']
      : [DEFAULT_FORK, 'the newest on mainnet']
  const kind = DEVELOPMENT_IDS.includes(id ?? 0n) ? 'a development chain' : 'no known chain'
  return fixed({ fork }, `chain ID ${id} is ${kind}: assumed the rules of ${fork}, ${reason}`)
}

/** By the node's chain ID and each block, as far as the user has not chosen. */
export async function nodeRules(client: Client, given: Choice): Promise<NodeRules> {
  const id = quantity(await client.request('eth_chainId'), 'the chain ID')
  const own = given.chain === undefined ? undefined : findChain(given.chain)
  if (own && (own.id === undefined || BigInt(own.id) !== id)) {
    const choice = { chain: given.chain, fork: given.fork }
    return fixed(
      choice,
      `the node has chain ID ${id}: assumed the rules of ${rulesName(choose(choice))}, as told`,
    )
  }
  const record = own ?? knownChain(id ?? -1)
  const chain = given.chain ?? record?.name
  const { fork } = given
  if (fork !== undefined) {
    // A local fork of some chain may run mainnet's rules.
    const isOwn = record?.forks.some((candidate) => goesBy(candidate, fork)) || !standardFork(fork)
    return fixed({ chain: isOwn ? chain : given.chain, fork })
  }
  if (chain === undefined) return assumeRules(client, id)
  function at(block: Block): Choice {
    try {
      return { chain, fork: choose({ chain, block }).fork }
    } catch (error) {
      throw new TraceError('unknown-rules', (error as Error).message)
    }
  }
  return { at, notes: [] }
}
