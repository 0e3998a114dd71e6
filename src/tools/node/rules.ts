import type { Block } from '../../engine/chains/blocks.js'
import { choose, knownChain, type RuleChoice } from '../../engine/chains/choose.js'
import type { RpcClient } from '../rpc/client.js'

/** Returns the rules of a known chain at the node's latest block, or undefined if the chain ID does not settle them. */
export async function rulesByChainId(client: RpcClient): Promise<RuleChoice | undefined> {
  const id = await client.requestIfOffered('eth_chainId')
  const chain = typeof id === 'string' || typeof id === 'number' ? knownChain(id)?.name : undefined
  if (chain === undefined) return undefined
  const block = (await client.requestIfOffered('eth_getBlockByNumber', 'latest', false)) as Block
  try {
    const { fork, definitions } = choose({ chain, block: block ?? {} })
    // A development node that borrows mainnet's ID is at block 0, yet it has run our program, so it is not at Frontier.
    return definitions.size > FRONTIER_PRECOMPILES ? { chain, fork } : undefined
  } catch {
    // The record does not say which fork this block has.
    return undefined
  }
}

const FRONTIER_PRECOMPILES = 4
