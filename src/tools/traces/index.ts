import { checkKeys } from '../../support/options.js'
import type { EthersProvider, Provider } from '../rpc/provider.js'
import { analyze, type TraceOptions } from './analysis.js'
import { type BlockRange, type NodeOptions, readBlocks, readTransactions } from './node/source.js'
import { readSource, type TraceSource } from './read/source.js'
import type { TraceReport } from './report.js'

export type { PriceList } from '../../meter/price-list.js'
export { TraceError, type TraceErrorCode } from './errors.js'
export { httpProvider } from './node/client.js'
export type { Bill, TracedCall } from './report.js'
export type { BlockRange, NodeOptions, Provider, TraceOptions, TraceReport, TraceSource }

const KEYS = ['chain', 'fork', 'compare', 'run', 'signer', 'onCall', 'keep']
const NODE_KEYS = [...KEYS, 'timeout', 'signal', 'onWait', 'onProgress', 'concurrency']

/** Finds, explains and bills the precompile calls in callTracer's JSON, struct logs, or the text of forge or cast. */
export async function analyzeTrace(source: TraceSource, options: TraceOptions = {}): Promise<TraceReport> {
  checkKeys(options, 'trace options', KEYS)
  return analyze(readSource(source), options)
}

/** The same for a transaction that a node traces. Its chain and block choose the rules, unless the options do. */
export async function analyzeTransaction(
  provider: Provider | EthersProvider,
  hash: string,
  options: TraceOptions & NodeOptions = {},
): Promise<TraceReport> {
  checkKeys(options, 'trace options', NODE_KEYS)
  return analyze(readTransactions(provider, [hash], options), options)
}

/** The same for a range of blocks. By default the report holds only the findings, so that memory stays flat. */
export async function analyzeBlocks(
  provider: Provider | EthersProvider,
  range: BlockRange,
  options: TraceOptions & NodeOptions = {},
): Promise<TraceReport> {
  checkKeys(options, 'trace options', NODE_KEYS)
  return analyze(readBlocks(provider, range, options), { ...options, keep: options.keep ?? 'findings' })
}
