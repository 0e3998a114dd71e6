import { csvFormatRow } from 'd3-dsv'

export type Cell = string | number | bigint | boolean | null | undefined

/** A spreadsheet evaluates a cell that begins with one of these characters, even inside quotes. */
const FORMULA_START = /^\s*[=+\-@]|^[\t\r]/

function cellText(cell: Cell): string {
  return typeof cell === 'string' && FORMULA_START.test(cell) ? `'${cell}` : String(cell ?? '')
}

/** Formats one row of CSV without its line end. Text that would be a formula gets a leading apostrophe. */
export function csvLine(cells: readonly Cell[]): string {
  return csvFormatRow(cells.map(cellText))
}
