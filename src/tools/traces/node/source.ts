import type { Whole } from '../../../engine/chains/chain.js'
import type { ClientOptions } from '../../rpc/client.js'
import type { EthersProvider, Provider } from '../../rpc/provider.js'
import { TraceError } from '../errors.js'
import type { Rules } from '../judge.js'
import { isMembers, type Members, malformed, quantity } from '../read/members.js'
import { type Entry, isTransaction } from '../record.js'
import { Client } from './client.js'
import { nodeRules } from './rules.js'
import { Tracer } from './tracer.js'

/** Both ends count. */
export interface BlockRange {
  readonly from: Whole | 'latest'
  readonly to: Whole | 'latest'
}

export interface NodeOptions extends ClientOptions {
  /** Before the first block of a range, and after each. */
  readonly onProgress?: (done: number, total: number) => void
}

type Options = NodeOptions & Rules['choice']

export const HASH = /^0x[\da-f]{64}$/i

function blockAt(client: Client, number: string): Promise<Members> {
  return client.find(`the node does not have block ${Number(number)}`, 'eth_getBlockByNumber', number, false)
}

function placed(entries: readonly Entry[], block: number, rules: Rules['choice']): Entry[] {
  return entries.map((entry) =>
    isTransaction(entry) ? { ...entry, rules, origin: { block, ...entry.origin } } : entry,
  )
}

export async function* readTransactions(
  provider: Provider | EthersProvider,
  hashes: readonly string[],
  options: Options,
): AsyncGenerator<Entry> {
  if (!hashes.every((hash) => HASH.test(hash)))
    throw new TypeError("a transaction's hash must be 0x and 64 hex digits")
  const client = new Client(provider, options)
  const tracer = new Tracer(client)
  const rules = await nodeRules(client, options)
  yield* rules.notes
  for (const hash of hashes) {
    // Anvil answers for an unknown hash with an empty trace.
    const missing = `the node does not know transaction ${hash}; is it of another chain, or too old for the node's index?`
    const sent = await client.find(missing, 'eth_getTransactionByHash', hash)
    const number = quantity(sent.blockNumber, "the transaction's block")
    if (number === undefined) throw new TraceError('not-found', `transaction ${hash} is not in a block yet`)
    const choice = rules.at(await blockAt(client, `0x${number.toString(16)}`))
    yield* placed(await tracer.transaction(hash), Number(number), choice)
  }
}

function blockNumber(given: Whole | 'latest', latest: number): number {
  if (given === 'latest') return latest
  if ((typeof given !== 'bigint' && !Number.isInteger(given)) || given < 0)
    throw new TypeError(`a block must be a whole number or "latest", got ${String(given)}`)
  if (given > latest)
    throw new TraceError('not-found', `the node does not have block ${given}; its latest is ${latest}`)
  return Number(given)
}

/** One block at a time, so that memory stays flat. */
export async function* readBlocks(
  provider: Provider | EthersProvider,
  range: BlockRange,
  options: Options,
): AsyncGenerator<Entry> {
  const client = new Client(provider, options)
  const tracer = new Tracer(client)
  const rules = await nodeRules(client, options)
  yield* rules.notes
  const latest = Number(quantity(await client.request('eth_blockNumber'), 'the latest block'))
  const [from, to] = [range?.from, range?.to].map((end) => blockNumber(end, latest))
  if (from > to) throw new TraceError('not-found', `the range from block ${from} to ${to} is empty`)
  options.onProgress?.(0, to - from + 1)
  for (let number = from; number <= to; number++) {
    const hex = `0x${number.toString(16)}`
    try {
      const block = await blockAt(client, hex)
      if (!Array.isArray(block.transactions))
        throw malformed("the block's transactions", 'a list', block.transactions)
      const hashes = block.transactions.map((sent) => String(isMembers(sent) ? sent.hash : sent))
      const choice = rules.at(block)
      yield* placed(await tracer.block(hex, hashes), number, choice)
    } catch (error) {
      throw error instanceof TraceError ? error.within(`block ${number}`) : error
    }
    options.onProgress?.(number - from + 1, to - from + 1)
  }
}
