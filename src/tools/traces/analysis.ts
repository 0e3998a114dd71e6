import { hexAddress } from '../../engine/address.js'
import { CATALOGUE } from '../../engine/catalogue.js'
import type { Choice } from '../../engine/chains/choose.js'
import { buildEngine, type Engine } from '../../engine/engine.js'
import { engineCache } from '../../engine/engine-cache.js'
import { departuresOf, type PriceList, withPrices } from '../../meter/price-list.js'
import { withToJson } from '../../support/json.js'
import { checkRecord } from '../../support/options.js'
import { counted, grouped } from '../../support/words.js'
import { Ledger } from './bill.js'
import { TraceError } from './errors.js'
import { FittingRules } from './fitting-rules.js'
import { isFinding, judge, type Rules } from './judge.js'
import { type Entry, isTransaction, type RecordedTransaction } from './record.js'
import type { Note, TracedCall, TraceReport } from './report.js'

export interface TraceOptions extends Omit<Choice, 'block'> {
  /** What to set beside the bill, under its key: an engine, or prices that replace those in force. */
  readonly compare?: Readonly<Record<string, Engine | PriceList>>
  /** With `false` no precompile is run: calls are only priced, and have no explanation. */
  readonly run?: boolean
  /** Hears of each call, in order. A promise is awaited. */
  readonly onCall?: (call: TracedCall) => unknown
  /** Which calls the report holds. Of `findings` it holds the first thousand. */
  readonly keep?: 'all' | 'findings' | 'none'
}

const MAX_FINDINGS = 1000
const MAX_NOTES = 100
const BY_NAME = new Map(CATALOGUE.map((precompile) => [precompile.name, precompile]))

/** By its members, since an engine may come from another copy of this package. */
const isEngine = (value: Engine | PriceList): value is Engine => typeof value?.refusal === 'function'

class Analysis {
  private readonly options: TraceOptions
  private readonly engineOf = engineCache()
  private readonly alternatives = new Map<Engine, Engine[]>()
  private readonly used = new Set<Engine>()
  private readonly ledger: Ledger
  private readonly fitting = new FittingRules()
  private readonly calls: TracedCall[] = []
  private readonly notes = new Map<string, Note>()
  private readonly counts = { failed: 0, rejected: 0, 'false-pairing': 0, 'no-precompile': 0, differing: 0 }
  private differsFromRules = false
  private findings = 0
  transactions = 0

  constructor(options: TraceOptions) {
    const { compare = {}, keep = 'all' } = options
    checkRecord(compare, 'compare')
    if (!['all', 'findings', 'none'].includes(keep))
      throw new TypeError(`keep must be "all", "findings" or "none", got ${String(keep)}`)
    this.options = { ...options, keep }
    this.ledger = new Ledger(Object.keys(compare))
    // A slip in a price list should not wait for the first call.
    this.alternativesTo(this.rulesOf({ chain: options.chain }))
  }

  private rulesOf({ chain, fork }: Rules['choice']): Rules {
    const choice = { chain, fork }
    return { choice, engine: this.engineOf(choice) }
  }

  private alternativesTo(rules: Rules): Engine[] {
    const engines =
      this.alternatives.get(rules.engine) ??
      Object.entries(this.options.compare ?? {}).map(([label, given]) =>
        isEngine(given)
          ? given
          : buildEngine(withPrices(rules.choice, departuresOf(given, `the price list ${label}`), label)),
      )
    this.alternatives.set(rules.engine, engines)
    return engines
  }

  async add({ origin, gasUsed, calls, rules: own }: RecordedTransaction): Promise<void> {
    const { run = true, onCall, keep } = this.options
    const rules = this.rulesOf(own ?? this.options)
    this.used.add(rules.engine)
    this.transactions++
    this.ledger.addTransaction(gasUsed)
    for (const recorded of calls) {
      const precompile = BY_NAME.get(recorded.precompile)
      if (!precompile || rules.engine.hostAddresses.includes(hexAddress(precompile.address))) continue
      const call = judge(recorded, precompile, origin, rules, run)
      this.ledger.addCall(call, this.alternativesTo(rules))
      this.fitting.add(precompile.address, recorded)
      if (call.problem) this.counts[call.problem]++
      if (call.differences.length) this.counts.differing++
      this.differsFromRules ||= call.differences.some(({ inconclusive }) => !inconclusive)
      if (keep === 'all' || (keep === 'findings' && isFinding(call) && ++this.findings <= MAX_FINDINGS))
        this.calls.push(call)
      await onCall?.(call)
    }
  }

  note(note: Note): void {
    const isFull = this.notes.size >= MAX_NOTES && !this.notes.has(note.message)
    const kept = isFull ? { ...note, message: `further notes of the kind "${note.code}" are left out` } : note
    this.notes.set(kept.message, kept)
  }

  report(): TraceReport {
    const notes = [...this.notes.values(), ...this.ledger.notes()]
    if (this.differsFromRules) notes.push(this.fitting.note())
    if (this.findings > MAX_FINDINGS)
      notes.push({
        code: 'shortened',
        message: `of ${counted(this.findings, 'finding')} the first ${grouped(MAX_FINDINGS)} are listed`,
      })
    return withToJson({
      calls: this.calls,
      transactions: this.transactions,
      counts: this.counts,
      rules: [...this.used].map(({ chain, fork }) => ({ chain, fork })),
      bill: this.ledger.bill(),
      notes,
    })
  }
}

/** Judges and bills what a reader or a node yields. */
export async function analyze(
  entries: AsyncIterable<Entry> | Iterable<Entry>,
  options: TraceOptions,
): Promise<TraceReport> {
  const analysis = new Analysis(options)
  try {
    for await (const entry of entries) {
      if (isTransaction(entry)) await analysis.add(entry)
      else analysis.note(entry)
    }
  } catch (error) {
    if (error instanceof TraceError && analysis.transactions > 0) {
      analysis.note({ code: 'untraced', message: `the report stops short: ${error.message}` })
      error.report = analysis.report()
    }
    throw error
  }
  return analysis.report()
}
