import { rulesName } from '../../engine/chains/choose.js'
import { type CaseResult, countResults } from '../../tools/vectors/run.js'
import type { FileKind } from '../shared/output.js'
import { printable } from '../shared/terminal.js'

export const JUNIT_REPORT: FileKind = {
  name: 'a JUnit report',
  pattern: /^\s*(<\?xml.*?>\s*)?<testsuites?\b/,
}

/** XML 1.0 has no way to write most control characters, so those are escaped as on the screen. */
function escapeXml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([key, value]) => ` ${key}="${escapeXml(String(value))}"`)
    .join('')
}

function seconds(results: readonly CaseResult[]): string {
  return (results.reduce((sum, { milliseconds }) => sum + milliseconds, 0) / 1000).toFixed(3)
}

function totals(name: string, results: readonly CaseResult[]): string {
  const failures = countResults(results).failed
  return attributes({ name, tests: results.length, failures, errors: 0, time: seconds(results) })
}

function testCase(result: CaseResult): string {
  const { name, position, precompile, file } = result.case
  const classname = `${precompile}.${rulesName(result.case)}`
  // CI servers merge cases of one name, and names repeat within a file.
  const identity = { name: `${position}: ${name}`, classname, file }
  const opening = `    <testcase${attributes({ ...identity, time: seconds([result]) })}`
  if (result.mismatch === undefined) return `${opening}/>`
  const failure = `<failure${attributes({ message: result.mismatch })}>${escapeXml(result.mismatch)}</failure>`
  return `${opening}>\n      ${failure}\n    </testcase>`
}

/** One suite for each file. */
export function junitXml(results: readonly CaseResult[]): string {
  const files = new Set(results.map((result) => result.case.file))
  const suites = [...files].flatMap((file) => {
    const own = results.filter((result) => result.case.file === file)
    return [`  <testsuite${totals(file, own)}>`, ...own.map(testCase), '  </testsuite>']
  })
  const root = `<testsuites${totals('evm-precompiles', results)}>`
  return ['<?xml version="1.0" encoding="UTF-8"?>', root, ...suites, '</testsuites>', ''].join('\n')
}
