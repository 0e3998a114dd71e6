import type { Precompile } from '../../../engine/catalogue.js'
import { counted } from '../../../support/words.js'
import { TraceError } from '../errors.js'
import {
  type Entry,
  neverBegan,
  precompileAt,
  type RecordedCall,
  type RecordedTransaction,
  type Writable,
} from '../record.js'
import type { Frame, Note } from '../report.js'
import {
  isCutEncoding,
  type PrintedCall,
  parsePrintedCall,
  plainLine,
  precompileCalled,
  printedInput,
  printedOutput,
} from './forge-call.js'
import { checkCallDepth, checkPiece } from './limits.js'
import { reverted } from './members.js'

// The trees of `forge test -vvvv` and `cast run`. Their lines and arrows are never relied on, since a Windows
// console or a code page garbles them: a call's depth is the column of its gas.

const CALL_LINE = /^([^\w[]*)\[(\d+)\] (.+)$/s
const RETURN_LINE = /^ *[^\w[ ][^\w[]*\[([A-Z]\w+)\] ?(.*)$/s
/** Older versions give no status, nor does the return of an internal function. */
const BARE_RETURN_LINE = /^[^\w[←]*←() ?(.*)$/s
const CREATION = /^\S* ?new (.*)@(0x[\da-fA-F]{40})/
const LABELLING = /^VM::label\(.*?(0x0{36}[\da-fA-F]{4})\]?, "(.*)"\)$/
/** After these cheatcodes a test's gas leaves out some of what its calls used. */
const UNMETERED = /^VM::(pause|reset)GasMetering\(/
const RUNS_TWICE =
  'forge script runs its transactions once more from here on, so their calls count twice; to avoid that, add --skip-simulation'
const SUCCESSES = ['', 'Return', 'Stop', 'SelfDestruct']

interface OpenCall {
  readonly column: number
  readonly line: number
  readonly gas: bigint
  readonly frame: Writable<Frame>
  readonly target?: { readonly precompile: Precompile; readonly printed: PrintedCall }
}

function frameOf(text: string, printed: PrintedCall | undefined): OpenCall['frame'] {
  const [, created, address] = CREATION.exec(text) ?? []
  if (address) return { contract: created === '<unknown>' ? address.toLowerCase() : created, type: 'create' }
  const [label, rest = ''] = text.slice(0, 200).split('::')
  const contract = printed?.label ?? label
  const name = printed?.name ?? /^\w+/.exec(rest)?.[0]
  return {
    contract: /^0x[\da-f]{40}$/i.test(contract) ? contract.toLowerCase() : contract,
    function: name?.replace(/^[\da-f]{8}$/, '0x$&'),
    type: printed?.type ?? 'call',
  }
}

class TreeReader {
  readonly entries: Entry[] = []
  private readonly open: OpenCall[] = []
  private readonly labels = new Map<string | undefined, Precompile | undefined>()
  private transaction?: Writable<RecordedTransaction> & { calls: RecordedCall[] }
  private line = 0
  private testsWithoutTrace = 0
  private awaitsTrace = false

  read(raw: string): void {
    this.line++
    const line = plainLine(raw)
    const call = CALL_LINE.exec(line)
    const end = call ? null : (RETURN_LINE.exec(line) ?? BARE_RETURN_LINE.exec(line))
    // Source code in a compiler's warning, and a script's logs, may begin with "[1] " too.
    if (call && (call[3].includes('::') || CREATION.test(call[3])))
      this.begin(call[1], BigInt(call[2]), call[3])
    else if (end && this.open.length) this.close(end[1], end[2])
    else if (/^Gas used: \d+$/.test(line) && this.transaction)
      this.transaction.gasUsed = BigInt(line.slice(10))
    else if (/^\[(PASS\]|FAIL)/.test(line) && this.awaitsTrace) this.testsWithoutTrace++
    else if (/^Ran \d+ tests? for /.test(line)) this.awaitsTrace = true
    else if (line.startsWith('Suite result')) this.awaitsTrace = false
    else if (line === 'Traces:' && this.awaitsTrace) this.testsWithoutTrace--
    else if (line === 'Simulated On-chain Traces:' && this.transaction)
      this.note('repeated', this.line, RUNS_TWICE)
    else if (/PRECOMPILES?::/.test(line) && !line.includes('"'))
      this.unread(this.line, 'lacks the gas that forge prints before it')
  }

  private note(code: Note['code'], line: number, text: string): void {
    this.entries.push({ code, message: `line ${line}: ${text}` })
  }

  private unread(line: number, why: string): void {
    this.note('untraced', line, `a precompile call was not read, since it ${why}`)
  }

  private begin(prefix: string, gas: bigint, text: string): void {
    while (this.open.length && this.open[this.open.length - 1].column >= prefix.length) this.close()
    const printed = parsePrintedCall(text)
    const frame = frameOf(text, printed)
    if (this.open.length === 0) {
      if (this.transaction) this.entries.push(this.transaction)
      const isNamed = frame.function && !frame.function.startsWith('0x')
      const origin = { transaction: isNamed ? `${frame.contract}::${frame.function}` : undefined }
      // A piece from within a tree does not show all gas.
      this.transaction = { origin, gasUsed: prefix.trim() ? undefined : gas, calls: [] }
    }
    if (this.transaction && UNMETERED.test(text)) this.transaction.gasUsed = undefined
    const [, address, label] = LABELLING.exec(text) ?? []
    if (address) this.labels.set(label, precompileAt(address))
    const called = printed ?? { label: frame.contract, name: frame.function ?? '' }
    const precompile = precompileCalled(called) ?? this.labels.get(called.label)
    if (precompile && !printed) this.unread(this.line, 'is cut short or broken across lines')
    const target = precompile && printed && { precompile, printed }
    checkCallDepth(this.open.push({ column: prefix.length, line: this.line, gas, frame, target }))
  }

  /** Without a status if the line that ends the call is missing. */
  private close(status?: string, returned = ''): void {
    const { frame, target, gas, line } = this.open.pop() as OpenCall
    const failed = !SUCCESSES.includes(status ?? '')
    if (failed) frame.error = status === 'Revert' ? reverted(returned) : status
    if (!target) return
    const { precompile, printed } = target
    if (status === 'OutOfFunds' || status === 'CallTooDeep') {
      this.entries.push(neverBegan(precompile))
      return
    }
    const ok = status ? !failed : undefined
    try {
      const recorded = printedInput(precompile, printed)
      if (isCutEncoding(precompile, printed, recorded.input)) {
        const message = `line ${line}: the input of ${precompile.name} begins with an ABI offset and length, but a precompile takes the bare data; forge does not print its last 64 bytes`
        this.entries.push({ code: 'shortened', message })
      }
      this.transaction?.calls.push({
        precompile: precompile.name,
        type: printed.type,
        path: this.open.map((call) => call.frame),
        ok,
        error: frame.error,
        // Only the gas used is printed. A call that failed has used all that it had.
        meterings: [{ gasUsed: gas, gasLimit: ok ? undefined : gas }],
        ...recorded,
        ...(ok && printedOutput(precompile.name, returned)),
      })
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error
      this.unread(line, error.message)
    }
  }

  end(): Entry[] {
    while (this.open.length) this.close()
    const advice = 'run forge test with -vvvv'
    if (!this.transaction) {
      if (this.testsWithoutTrace)
        throw new TraceError('lacks-calls', `these are results of forge without traces; ${advice}`)
      throw new TraceError(
        'not-a-trace',
        'found no trace: expected the JSON of callTracer or struct logs, or the text of forge test -vvvv or cast run. JSON must have nothing before it',
      )
    }
    const message = `forge printed no trace for ${counted(this.testsWithoutTrace, 'test')}; to see every call, ${advice}`
    const notes: Note[] = this.testsWithoutTrace > 0 ? [{ code: 'maybe-omitted', message }] : []
    return [...this.entries, this.transaction, ...notes]
  }
}

export async function* readForgeText(chunks: AsyncIterable<string>): AsyncGenerator<Entry> {
  const reader = new TreeReader()
  let rest = ''
  let endedInReturn = false
  for await (const chunk of chunks) {
    const lines = (endedInReturn ? chunk.replace(/^\r?\n/, '') : chunk).split(/\r{1,2}\n|\r|\n/)
    endedInReturn = chunk.endsWith('\r')
    lines[0] = rest + lines[0]
    rest = lines.pop() as string
    checkPiece(rest.length, 'a line')
    for (const line of lines) reader.read(line)
    yield* reader.entries.splice(0)
  }
  reader.read(rest)
  yield* reader.end()
}
