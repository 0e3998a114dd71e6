import { toHex } from '../../support/hex.js'
import { table } from '../../support/table.js'
import type { Explanation } from '../../tools/explain/explain.js'
import type { Field } from '../../tools/explain/fields.js'
import { FIELD_COLUMNS, fieldRow, headingOf, statementsOf } from '../../tools/explain/view.js'
import { paint, printable } from './terminal.js'

const MAX_FIELD_BYTES = 256
const COLOURS = { bad: 'red', warn: 'yellow', good: 'green', plain: 'bold' } as const

/** Returns a heading, the input field by field, and the verdict. */
export function explanationLines(explanation: Explanation): string[] {
  const layout = explanation.fields.length ? [...fieldLines(explanation.fields), ''] : []
  return [paint('bold', printable(headingOf(explanation))), '', ...layout, ...verdictLines(explanation)]
}

function fieldLines(fields: readonly Field[]): string[] {
  const rows = fields.flatMap((field) => {
    const { labels, digits, notes } = fieldRow(field, MAX_FIELD_BYTES)
    const [first = '', ...rest] = [...(digits.match(/.{1,64}/g) ?? []), ...notes]
    const mark = field.faulty ? '>' : ' '
    return [[mark, ...labels, first], ...rest.map((line) => [mark, '', '', '', line])]
  })
  const lines = table([[' ', ...FIELD_COLUMNS], ...rows], 'lrrll')
  return lines.map((line) => (line.startsWith('>') ? paint('red', line) : line))
}

export function verdictLines(explanation: Explanation): string[] {
  return statementsOf(explanation).flatMap(({ tone, lead, text = '', bytes, values = [] }) => [
    `${paint(COLOURS[tone], lead)} ${bytes ? toHex(bytes) : printable(text)}`.trimEnd(),
    ...table(values, 'll').map((line) => `  ${line}`),
  ])
}
