import { dsvFormat } from 'd3-dsv'
import { fold } from '../../support/words.js'
import { VectorFileError } from './errors.js'
import { gasOfFile, subjectOfFolder } from './file-names.js'

// The tables of Besu, Matter Labs and Nethermind, as cases of the JSON format.

const DELIMITERS = [',', ';', '\t', '|']
/** A title may stand above the header. */
const OPENING_LINES = 10
/** The columns of a file without a header. */
const DEFAULT_COLUMNS = ['input', 'result', 'gas', 'notes']
const RESULT_COLUMNS = ['result', 'output', 'expectedresult', 'expectedoutput']

const HEX = /^(0x)?[0-9a-f\s]*$/i
const LONG_HEX = /[0-9a-f]{16}/i
/** Any table of decimal numbers is hex too. */
const NO_PLAIN_NUMBER = /^[^,]*[a-fx]|[0-9a-f]{16}/i

/** A row of a table. Its empty result is a failure, unless the precompile can answer with nothing. */
export class CsvCase {
  constructor(
    readonly fields: Record<string, string>,
    /** Nethermind writes 0 where it has no answer. */
    readonly hasNoAnswer: boolean,
    /** What is said beside an empty result. */
    readonly emptyResult?: string,
  ) {}
}

function isHeader(row: readonly string[]): boolean {
  return row.some((cell) => fold(cell) === 'input')
}

function isData([input, ...rest]: readonly string[]): boolean {
  return rest.length > 0 && HEX.test(input) && (input.trim() !== '' || LONG_HEX.test(rest[0]))
}

/** The delimiter by which one of the first lines is a header or a case. */
export function delimiterOf(text: string): string | undefined {
  for (const line of text.trimStart().split('\n', OPENING_LINES)) {
    const found = DELIMITERS.find((delimiter) => {
      const [row = []] = dsvFormat(delimiter).parseRows(line)
      return row.length > 1 && (isHeader(row) || isData(row))
    })
    if (found) return found
  }
  return undefined
}

/** Hex with a slip in it must not pass for the text of a failure, but that text may go on to quote a value. */
function isProse(cell: string): boolean {
  const [opening] = cell.split(LONG_HEX, 1)
  const words = opening.split(/\s+/).filter((word) => /^\W*[a-z]*[g-wyz]/i.test(word))
  return opening === cell ? /[g-wyz]/i.test(cell) : words.length > 1
}

function readRow(
  row: readonly string[],
  columns: readonly string[],
  delimiter: string,
  namedGas?: string,
): CsvCase {
  const fields: Record<string, string> = Object.create(null)
  const isBare = columns === DEFAULT_COLUMNS
  // Besu and Matter Labs leave the commas in a failure's text unquoted, so it takes the rest of the row.
  const last = isBare && isProse(row[1] ?? '') ? 1 : columns.length - 1
  for (const [i, column] of columns.slice(0, Math.min(row.length, last + 1)).entries()) {
    const cells = i === last ? row.slice(i).filter((cell) => cell.trim()) : [row[i]]
    fields[column] = cells.join(delimiter).trim()
  }
  const { result, notes = '', ...others } = fields
  const named = notes ? { name: notes, ...others } : others
  if (result === undefined) return new CsvCase(named, false)
  if (result === '') return new CsvCase(others, false, notes)
  if (isProse(result)) return new CsvCase({ ...named, expectederror: result }, false)
  if (isBare && result === '0') return new CsvCase({ ...named, expected: '' }, true)
  return new CsvCase({ ...(isBare && namedGas && { gas: namedGas }), ...named, expected: result }, false)
}

/** `isPromised` means that the file's name says that it holds vectors. */
export function csvCases(text: string, file: string, isPromised: boolean): CsvCase[] {
  const refusal = (reason: string, code: VectorFileError['code'] = 'malformed'): VectorFileError =>
    new VectorFileError(code, file, reason)
  const delimiter = delimiterOf(text)
  const allRows = delimiter ? dsvFormat(delimiter).parseRows(text) : []
  const rows = allRows.filter((row) => row.some((cell) => cell.trim()))
  const start = rows.findIndex((row) => isHeader(row) || isData(row))
  const header = start >= 0 && isHeader(rows[start]) ? rows[start] : undefined
  const columns = header
    ?.slice(0, header.findLastIndex((cell) => cell.trim()) + 1)
    .map((cell) => (RESULT_COLUMNS.includes(fold(cell)) ? 'result' : fold(cell)))

  const holdsCases = columns
    ? columns.some((column) => /^(result|expected(error)?)$/.test(column))
    : isPromised || subjectOfFolder(file) || NO_PLAIN_NUMBER.test(rows[start]?.slice(0, 2).join() ?? '')
  if (!delimiter || start < 0 || !holdsCases) {
    const reason = text.trim()
      ? 'not a vector file: expected the columns input and result'
      : 'the file is empty'
    throw refusal(reason, isPromised ? 'malformed' : 'not-vectors')
  }
  const twice = columns?.find((column, i) => column && columns.indexOf(column) < i)
  if (twice) throw refusal(`two columns are named ${twice}`)
  // The parser would take the rows after an open quote for the text of one cell.
  const swallowedRow = new RegExp(`\\n\\s*"?(0x)?[0-9a-f]+"?[${delimiter}]`, 'i')
  if (text.split('"').length % 2 === 0 || rows.some((row) => row.some((cell) => swallowedRow.test(cell))))
    throw refusal('a quotation mark is never closed')
  function isCase(row: readonly string[], i: number): boolean {
    // Files that were joined repeat their header.
    if (row[0].startsWith('#') || row.join() === header?.join()) return false
    // A damaged first case is no title.
    return i >= start || (!header && row.some((cell) => cell.trim() && HEX.test(cell)))
  }
  return rows
    .filter(isCase)
    .map((row) => readRow(row, columns ?? DEFAULT_COLUMNS, delimiter, gasOfFile(file)))
}
