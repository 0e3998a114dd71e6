import { ecrecover } from '../../../precompiles/ecrecover.js'
import { shortAddress } from '../../engine/address.js'
import { rulesName } from '../../engine/chains/choose.js'
import { findPrecompile } from '../../engine/lookup.js'
import { isBytes } from '../../support/bytes.js'
import { toHex } from '../../support/hex.js'
import { table } from '../../support/table.js'
import { counted } from '../../support/words.js'
import { decodeOutput } from '../../toolkits/codec/decode-call.js'
import type { Explanation } from '../../tools/explain/explain.js'
import type { Field } from '../../tools/explain/fields.js'
import type { Hint } from '../../tools/explain/hint.js'
import { paint, printable } from './terminal.js'

const BYTES_A_LINE = 32
const MAX_LINES_A_FIELD = 8

/** A heading, the input field by field, and the verdict. */
export function explanationLines(explanation: Explanation): string[] {
  const { precompile, gas, fields } = explanation
  const address = shortAddress(findPrecompile(precompile).address)
  const inputBytes = fields.reduce((total, { bytes }) => total + bytes.length, 0)
  const heading = `${precompile} (${address}) in ${printable(rulesName(explanation))}: ${counted(inputBytes, 'byte')}, ${gas} gas`
  const layout = fields.length ? [...fieldLines(fields), ''] : []
  return [paint('bold', heading), '', ...layout, ...verdictLines(explanation)]
}

/** MODEXP may declare lengths of up to 2^256. */
function size(bytes: number): string {
  return Number.isSafeInteger(bytes) ? String(bytes) : 'huge'
}

function valueLines({ bytes, length, note }: Field): string[] {
  const shown = bytes.subarray(0, BYTES_A_LINE * MAX_LINES_A_FIELD)
  const lines: string[] =
    toHex(shown)
      .slice(2)
      .match(/.{1,64}/g) ?? []
  if (shown.length < bytes.length) lines.push(`(${counted(bytes.length - shown.length, 'more byte')})`)
  if (bytes.length < length) lines.push(bytes.length ? `(the rest is missing)` : '(missing)')
  if (note) lines.push(`(${note})`)
  return lines.length ? lines : ['']
}

function fieldLines(fields: readonly Field[]): string[] {
  const rows = fields.flatMap((field) => {
    const { faulty, offset, length, name } = field
    const label = [size(offset), size(length), name]
    return valueLines(field).map((line, i) => [faulty ? '>' : ' ', ...(i ? ['', '', ''] : label), line])
  })
  const lines = table([[' ', 'offset', 'bytes', 'field', 'value'], ...rows], 'lrrll')
  return lines.map((line) => (line.startsWith('>') ? paint('red', line) : line))
}

function namedValues(name: string, value: unknown): string[][] {
  if (isBytes(value)) return [[name, toHex(value)]]
  if (typeof value !== 'object') return [[name, String(value)]]
  return Object.entries(value as object).flatMap(([key, member]) => namedValues(`${name}.${key}`, member))
}

/** Numbers are decimal here, as Solidity's tools print them. An output that is plain bytes needs no second line. */
function decodedLines(precompile: string, decoded: unknown): string[] {
  const rows = findPrecompile(precompile).output.parts.flatMap(({ name, key, format }) => {
    if (format.kind === 'bytes' && !format.padding) return []
    return namedValues(name, key === undefined ? decoded : Reflect.get(decoded as object, key))
  })
  return table(rows, 'll').map((line) => `  ${line}`)
}

/** What came of the call, and what to do about it. */
export function verdictLines(explanation: Explanation): string[] {
  const { precompile, outcome, output, decodedOutput, fault } = explanation
  const lines: string[] = []
  if (!fault) {
    lines.push(`${paint('green', 'Succeeds')} with output ${toHex(output)}`)
    lines.push(...decodedLines(precompile, decodedOutput))
    if (decodedOutput === false) lines.push('All points are valid, but the product of the pairings is not 1.')
  } else if (outcome === 'rejected')
    lines.push(`${paint('yellow', 'Succeeds with empty output')}: ${fault.message}`)
  else lines.push(`${paint('red', 'Fails')} with ${fault.code}, burning all gas: ${fault.message}`)
  return [...lines, ...hintLines(explanation), ...explanation.remarks.flatMap(remarkLines)]
}

function hintLine({ code, message }: Hint): string {
  return `${paint('yellow', code.startsWith('chain-') ? 'Only on this chain' : 'Likely mistake')}: ${printable(message)}`
}

/** Whom a repaired signature recovers is all that tells one reading from another. */
function repairLines(precompile: string, input: Uint8Array | undefined): string[] {
  if (!input) return []
  const signer =
    precompile === 'ecrecover' ? decodedLines(precompile, decodeOutput(precompile, ecrecover(input))) : []
  return [`This input succeeds: ${toHex(input)}`, ...signer]
}

function hintLines({ precompile, hints, repairedInput }: Explanation): string[] {
  const readingOf = (hint: Hint): unknown => hint.input ?? hint.precompile
  const readings = [...new Set(hints.map(readingOf))].map((key) =>
    hints.filter((hint) => readingOf(hint) === key),
  )
  if (readings.length < 2) return [...hints.map(hintLine), ...repairLines(precompile, repairedInput)]
  const advice =
    precompile === 'ecrecover' ? ' To settle it, give explain the expected address with --signer.' : ''
  return [
    `${readings.length} readings fit, and at most one is right.${advice}`,
    ...readings.flatMap((reading, i) => [
      '',
      ...reading.map(({ message }) => `${paint('yellow', `Reading ${i + 1}`)}: ${printable(message)}`),
      ...repairLines(precompile, reading[0].input),
    ]),
  ]
}

function remarkLines({ message, input }: Hint): string[] {
  const remark = `${paint('yellow', 'Remark')}: ${printable(message)}`
  return input ? [remark, `Perhaps this was meant: ${toHex(input)}`] : [remark]
}
