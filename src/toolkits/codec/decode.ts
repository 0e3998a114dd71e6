import { type Location, PrecompileError } from '../../../precompiles/wire/errors.js'
import { padded } from '../../../precompiles/wire/input.js'
import {
  type Format,
  itemBytes,
  type Layout,
  partName,
  type Span,
  spansOf,
} from '../../../precompiles/wire/layout.js'
import { readInteger } from '../../core/integers.js'
import { isAllZero } from '../../support/bytes.js'
import { toHex } from '../../support/hex.js'

/** No MODEXP operand is padded with more zeros than this (4 MiB). */
export const MAX_ZERO_PADDING = 2 ** 22

function decodeField({ kind, padding = 0, modulus }: Format, bytes: Uint8Array, at: Location): unknown {
  if (!isAllZero(bytes, 0, padding)) {
    throw new PrecompileError('invalid-padding', `the first ${padding} bytes are not zero`, at)
  }
  const content = bytes.subarray(padding)
  if (kind === 'bytes') return new Uint8Array(content)
  if (kind === 'address') return toHex(content)
  const value = readInteger(kind === 'little-endian' ? content.toReversed() : content)
  if (modulus && value >= modulus())
    throw new PrecompileError('not-in-field', 'not below the field modulus', at)
  if (kind !== 'boolean') return value
  if (value > 1n) throw new PrecompileError('invalid-encoding', `is ${value}, expected 0 or 1`, at)
  return value === 1n
}

/** Decodes the bytes of exactly one part. `part` and `offset` locate it in errors. */
export function decodeFormat(format: Format, bytes: Uint8Array, part: string, offset: number): unknown {
  const { fields, kind } = format
  if (!fields || kind === 'little-endian') return decodeField(format, bytes, { part, offset })
  const size = bytes.length / fields.length
  const decoded = fields.map((name, i) => {
    const at = { part: `${part}, ${name}`, offset: offset + i * size }
    return decodeField(format, bytes.subarray(i * size, (i + 1) * size), at)
  })
  const value: Record<string, unknown> = {}
  for (const name of fields.toSorted()) {
    const [outer, inner] = name.split('.')
    const member = decoded[fields.indexOf(name)]
    value[outer] = inner ? { ...(value[outer] as object), [inner]: member } : member
  }
  return value
}

function checkLength(layout: Layout, length: number, what: string): void {
  const size = itemBytes(layout)
  if (layout.padded || size === 0 || (layout.item ? length % size === 0 : length === size)) return
  const expected = `${layout.item ? 'a multiple of ' : layout.whenEmpty === undefined ? '' : '0 or '}${size}`
  throw new PrecompileError('invalid-length', `${what} is ${length} bytes, expected ${expected}`)
}

function decodeSpan(layout: Layout, bytes: Uint8Array, { part, index, offset, length }: Span): unknown {
  const name = partName(layout, index, part)
  const present = bytes.subarray(offset, offset + length)
  if (length - present.length > MAX_ZERO_PADDING) {
    const reason = `its declared length reaches over ${MAX_ZERO_PADDING} bytes past the end of the input`
    throw new PrecompileError('input-too-large', reason, { part: name, offset })
  }
  return decodeFormat(part.format, padded(present, length), name, offset)
}

/** `what` names the bytes in errors. */
export function decodeLayout(layout: Layout, bytes: Uint8Array, what: string): unknown {
  if (bytes.length === 0 && layout.whenEmpty !== undefined) return layout.whenEmpty
  checkLength(layout, bytes.length, what)
  const items: Record<string, unknown>[] = []
  for (const span of spansOf(layout, bytes)) {
    const value = decodeSpan(layout, bytes, span)
    if (span.part.key === undefined) return value
    items[span.index] ??= {}
    items[span.index][span.part.key] = value
  }
  return layout.item ? items : items[0]
}
