import type { PrecompileErrorCode } from '../../../precompiles/wire/errors.js'
import {
  fieldNames,
  type Layout,
  partName,
  spansOf,
  takesAnyBytes,
} from '../../../precompiles/wire/layout.js'
import { blobElement } from './rules/kzg.js'
import { hasPart } from './rules/rule.js'

export interface Field {
  /** Such as "pair 2, G2 point, x.c1". Bytes past the end of the layout are called "surplus". */
  readonly name: string
  readonly offset: number
  /** As the layout has it. The lengths that MODEXP declares are rounded here if they pass 2^53. */
  readonly length: number
  /** A copy of what the input holds of it: fewer than `length` bytes where the input ends early. */
  readonly bytes: Uint8Array
  readonly faulty: boolean
  /** What the value stands for, where its digits do not show it. */
  readonly note?: string
}

/** Why a call failed, or why it came back empty. */
export interface Fault {
  /** Undefined for an empty output, which is no error. */
  readonly code: PrecompileErrorCode | undefined
  /** "input" where the fault lies with the call as a whole. */
  readonly part: string
  readonly offset: number
  readonly message: string
}

type Span = Pick<Field, 'name' | 'offset' | 'length'>

const SURPLUS = 'surplus'

/** More than any block can pay for. An input past it is no call to debug field by field. */
const MAX_ITEMS = 10_000

export function fieldSpans(layout: Layout, input: Uint8Array): Span[] {
  if (takesAnyBytes(layout) && input.length === 0) return []
  const spans = spansOf(layout, input, MAX_ITEMS).flatMap(({ part, index, offset, length }) => {
    const name = partName(layout, index, part)
    const fields = fieldNames(part.format)
    const size = length / fields.length
    return fields.map((field, i) => ({
      name: field ? `${name}, ${field}` : name,
      offset: offset + i * size,
      length: size,
    }))
  })
  const end = spans.reduce((sum, { length }) => sum + length, 0)
  if (end < input.length)
    spans.push({ name: layout.item ? 'the rest' : SURPLUS, offset: end, length: input.length - end })
  return spans
}

function isAtFault({ name, offset, length }: Span, inputBytes: number, { code, part }: Fault): boolean {
  if (part === 'signature') return name === 'r' || name === 's'
  if (part !== 'input') return name === part || name.startsWith(`${part}, `)
  const aboutLength = code === 'invalid-length' || code === undefined
  return aboutLength && (name === SURPLUS || offset + length > inputBytes)
}

export function fieldsOf(layout: Layout, input: Uint8Array, fault: Fault | undefined): Field[] {
  const zNote = hasPart(layout, 'z') && blobElement(layout, input)
  return fieldSpans(layout, input).map((span) => ({
    ...span,
    bytes: new Uint8Array(input.subarray(span.offset, span.offset + span.length)),
    faulty: fault !== undefined && isAtFault(span, input.length, fault),
    ...(zNote && span.name === 'z' && { note: zNote }),
  }))
}
