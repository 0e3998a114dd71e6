import { analyze } from '../../tools/traces/analysis.js'
import { TraceError } from '../../tools/traces/errors.js'
import { isFinding } from '../../tools/traces/judge.js'
import type { Entry } from '../../tools/traces/record.js'
import type { TracedCall, TraceReport } from '../../tools/traces/report.js'
import { comparisonOf, savedText } from '../../tools/traces/saved.js'
import { claimPage } from '../page/command.js'
import { markFailed, UsageError } from '../shared/exit.js'
import { STDIN } from '../shared/files.js'
import { Outputs } from '../shared/output.js'
import { readColumns } from '../shared/rules.js'
import { drained, jsonText, print, showProgress } from '../shared/terminal.js'
import { openSource, type TraceFlags } from './sources.js'
import { callLines, reportLines } from './text.js'

/** Calls are printed as they are found, so that none has to be kept. */
interface Printer {
  call(call: TracedCall): void
  end(report: TraceReport): void
}

function textPrinter({ bill, all, blocks }: TraceFlags): Printer {
  return {
    call(call) {
      if (!(all || (isFinding(call) && !bill))) return
      showProgress()
      print(callLines(call, blocks === undefined).join('\n'))
    },
    end: (report) => print(reportLines(report).join('\n')),
  }
}

function jsonPrinter(): Printer {
  const opening = '{\n  "calls": ['
  let isOpen = false
  return {
    call(call) {
      showProgress()
      process.stdout.write(`${isOpen ? ',' : opening}\n${jsonText(call).replace(/^/gm, '    ')}`)
      isOpen = true
    },
    end(report) {
      print(`${isOpen ? '\n  ' : opening}],${jsonText({ ...report, calls: undefined }).slice(1)}`)
    },
  }
}

/** What a page can judge again within seconds. */
const MAX_SAVED_CHARACTERS = 4 * 2 ** 20

/** Passes the entries on, and copies them as long as they are few enough for the page. */
async function* copying(entries: AsyncIterable<Entry>, copy: { entries?: Entry[] }): AsyncGenerator<Entry> {
  let characters = 0
  for await (const entry of entries) {
    if (copy.entries) characters += savedText(entry).length
    if (characters > MAX_SAVED_CHARACTERS) copy.entries = undefined
    copy.entries?.push(entry)
    yield entry
  }
}

export async function runTrace(given: readonly string[], flags: TraceFlags): Promise<void> {
  if (flags.html === '-')
    throw new UsageError('--html takes a file, since the report goes to standard output')
  const outputs = new Outputs([
    ...(given.length ? given : [STDIN]),
    ...(flags.chain ?? []),
    ...(flags.compare ?? []),
  ])
  const writePage = flags.html === undefined ? undefined : await claimPage(outputs, flags.html)
  const [{ choice }, ...compared] = await readColumns(flags)
  const alternatives = compared.map(({ label, choice, prices }) =>
    prices ? { label, prices } : { label, choice },
  )
  const source = openSource(given, flags, choice)
  const printer = flags.json ? jsonPrinter() : textPrinter(flags)
  const copy = { entries: flags.html === undefined ? undefined : ([] as Entry[]) }

  let stop: string | undefined
  const report = await analyze(copying(source.entries, copy), {
    ...choice,
    compare: comparisonOf(alternatives),
    run: !flags.bill,
    keep: flags.html === undefined ? 'none' : 'findings',
    onCall(call) {
      if ((call.problem && call.problem !== 'false-pairing') || (call.outcome ?? 'succeeded') !== 'succeeded')
        markFailed()
      printer.call(call)
      return drained()
    },
  }).catch((error) => {
    if (!(error instanceof TraceError)) throw error
    if (!error.report) throw new UsageError(error.message)
    stop = error.message
    copy.entries = undefined
    return error.report
  })

  showProgress()
  printer.end(report)
  if (writePage) {
    const content = copy.entries ? { entries: copy.entries } : { report: { ...report } }
    await writePage(savedText({ title: source.title, choice, alternatives, content }))
  }
  stop ??= report.notes.find(({ code }) => code === 'untraced')?.message
  if (stop) throw new UsageError(stop)
}
