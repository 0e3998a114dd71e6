import { decompressSubgroupPoint } from '../../../precompiles/wire/compressed-points.js'
import { PrecompileError } from '../../../precompiles/wire/errors.js'
import { WORD_BYTES } from '../../../precompiles/wire/input.js'
import { BLS12_381 } from '../../core/curves/bls12-381.js'
import type { Point } from '../../core/groups/group.js'
import { bls12381 } from '../../core/instances.js'
import { integerBytes, readInteger } from '../../core/integers.js'
import { isBytes, kindOf } from '../../support/bytes.js'
import { counted } from '../../support/words.js'
import { parseBulkHex } from './bulk-hex.js'
import { BLOB_ELEMENTS, CELL_ELEMENTS, POINT_BYTES } from './sizes.js'

// What users hand in, checked. Every error begins with the name of the item, such as "proofs[3]".

export type BytesOrHex = Uint8Array | string
export type List = readonly BytesOrHex[]
export type Indices = readonly (number | bigint)[]

/** A point of G1 in the caller's scope, with the bytes that a transcript takes. */
export interface ReadPoint {
  readonly point: Point
  readonly bytes: Uint8Array
}

const OUT_OF_RANGE = 'is not below the order of BLS12-381'
const ORDER_BYTES = /* @__PURE__ */ integerBytes(BLS12_381.order)

function toBytes(value: unknown, name: string): Uint8Array {
  if (isBytes(value)) return value
  if (typeof value !== 'string')
    throw new TypeError(`${name} must be a Uint8Array or hex, got ${kindOf(value)}`)
  try {
    return parseBulkHex(value)
  } catch (error) {
    throw new SyntaxError(`${name} ${(error as SyntaxError).message}`)
  }
}

export function readBytes(value: unknown, name: string, length: number): Uint8Array {
  const bytes = toBytes(value, name)
  if (bytes.length !== length)
    throw new RangeError(`${name} is ${counted(bytes.length, 'byte')}, expected ${length}`)
  return bytes
}

function isBelowOrder(bytes: Uint8Array, offset: number): boolean {
  let i = 0
  while (i < WORD_BYTES - 1 && bytes[offset + i] === ORDER_BYTES[i]) i++
  return bytes[offset + i] < ORDER_BYTES[i]
}

function readElements(value: unknown, name: string, count: number): Uint8Array {
  const bytes = readBytes(value, name, count * WORD_BYTES)
  for (let at = 0; at < bytes.length; at += WORD_BYTES) {
    if (!isBelowOrder(bytes, at))
      throw new RangeError(`${name} element ${at / WORD_BYTES}, at byte ${at}, ${OUT_OF_RANGE}`)
  }
  return bytes
}

export function readBlob(value: unknown, name = 'blob'): Uint8Array {
  return readElements(value, name, BLOB_ELEMENTS)
}

export function readCell(value: unknown, name: string): Uint8Array {
  return readElements(value, name, CELL_ELEMENTS)
}

export function readScalar(value: unknown, name: string): bigint {
  const bytes = readBytes(value, name, WORD_BYTES)
  if (!isBelowOrder(bytes, 0)) throw new RangeError(`${name} ${OUT_OF_RANGE}`)
  return readInteger(bytes, 0, WORD_BYTES)
}

/** A commitment or a proof. Infinity is one. */
export function readPoint(value: unknown, name: string): ReadPoint {
  const bytes = readBytes(value, name, POINT_BYTES)
  try {
    return { bytes, point: decompressSubgroupPoint(bls12381().g1, bytes, { part: name, offset: 0 }) }
  } catch (error) {
    throw error instanceof PrecompileError ? new RangeError(withoutOffset(error), { cause: error }) : error
  }
}

/** The message for a point that stands alone. */
export function withoutOffset({ message }: PrecompileError): string {
  return message.replace(' at byte 0', '')
}

export function readIndex(value: unknown, name: string, count: number): number {
  if (typeof value !== 'number' && typeof value !== 'bigint')
    throw new TypeError(`${name} must be a number or a bigint, got ${kindOf(value)}`)
  const index = Number(value)
  if (!Number.isInteger(index) || index < 0 || index >= count)
    throw new RangeError(`${name} must be a whole number from 0 to ${count - 1}, got ${value}`)
  return index
}

/** Reads lists that run side by side, by name: `read` gets each position in turn. */
export function readRows<Row>(
  lists: Readonly<Record<string, unknown>>,
  read: (position: number) => Row,
): Row[] {
  const [[firstName, count], ...others] = Object.entries(lists).map(([name, list]) => {
    if (!Array.isArray(list)) throw new TypeError(`${name} must be an array, got ${kindOf(list)}`)
    return [name, list.length] as const
  })
  for (const [name, length] of others) {
    if (length !== count)
      throw new RangeError(`${name} has ${counted(length, 'item')}, but ${firstName} has ${count}`)
  }
  return Array.from({ length: count }, (_, position) => read(position))
}
