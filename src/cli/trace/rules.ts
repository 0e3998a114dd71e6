import { basename } from 'node:path'
import { findChain, knownChain } from '../../engine/chains/choose.js'
import { standardFork } from '../../engine/forks.js'
import { goesBy } from '../../support/words.js'
import type { Rules } from '../../tools/traces/judge.js'
import { departuresOf, type PriceList } from '../../tools/traces/price-list.js'
import type { Alternative } from '../../tools/traces/saved.js'
import { blameUser, UsageError } from '../shared/exit.js'
import { type ComparingOptions, readColumns } from '../shared/rules.js'
import { readRulesFile } from '../shared/rules-file.js'
import type { TraceFlags } from './sources.js'

async function columnsOf(options: ComparingOptions): Promise<Extract<Alternative, { choice: unknown }>[]> {
  return (await readColumns(options)).map(({ label, choice }) => ({ label, choice }))
}

/** A price list, or a chain's record. */
async function readAlternativeFile(path: string): Promise<Alternative[]> {
  const content = (await readRulesFile(path)) as PriceList
  if (content?.forks) return columnsOf({ chain: [path] })
  return [
    { label: basename(path), prices: blameUser(() => departuresOf(content, 'the price list'), `${path}: `) },
  ]
}

async function readAlternative(
  word: string,
  { chain }: Rules['choice'],
  flags: TraceFlags,
): Promise<Alternative[]> {
  if (/\.json$/i.test(word)) return readAlternativeFile(word)
  if (knownChain(word) || word.includes(':') || /^all$/i.test(word)) return columnsOf({ chain: [word] })
  if (chain !== undefined && flags.chain && findChain(chain).forks.some((fork) => goesBy(fork, word)))
    return columnsOf({ chain: [flags.chain[0].replace(/:[^:/\\.]+$/, '')], fork: [word] })
  if (standardFork(word)) return columnsOf({ fork: [word] })
  throw new UsageError(
    `--compare: ${JSON.stringify(word)} is no fork, chain, CHAIN:FORK or .json file; the subcommand chains lists the names`,
  )
}

/** Of several chains or forks the first is the trace's own, and the rest are compared with it. */
export async function readTraceRules(
  flags: TraceFlags,
): Promise<{ choice: Rules['choice']; alternatives: Alternative[] }> {
  const [{ choice }, ...rest] = await columnsOf(flags)
  const alternatives: Alternative[] = rest
  for (const word of flags.compare ?? []) {
    for (const alternative of await readAlternative(word.trim(), choice, flags)) {
      const twin = alternatives.find(({ label }) => label === alternative.label)
      if (!twin) alternatives.push(alternative)
      else if (/\.json$/i.test(word))
        throw new UsageError(`--compare: two alternatives are named ${twin.label}`)
    }
  }
  return { choice, alternatives }
}
