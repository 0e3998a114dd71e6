import type { FixedFormat } from '../../../precompiles/wire/layout.js'
import { readInteger } from '../../core/integers.js'
import { isAllZero, leftPadded } from '../../support/bytes.js'
import { counted } from '../../support/words.js'
import { readIntegerBytes } from './arguments.js'

/** Returns the same big-endian number in exactly `length` bytes, or throws if it does not fit. */
export function fitToLength(bytes: Uint8Array, length: number, path: string): Uint8Array {
  const surplus = Math.max(0, bytes.length - length)
  if (!isAllZero(bytes, 0, surplus))
    throw new RangeError(`${path} does not fit in ${counted(length, 'byte')}`)
  return leftPadded(bytes.subarray(surplus), length)
}

/** One digit means the same in both bases, and text with more digits than the field has in hex must be decimal. */
function isClearlyDecimal(value: unknown, fieldBytes: number): value is string {
  if (typeof value !== 'string') return false
  return /^\d$/.test(value) || (value.length > 2 * fieldBytes && /^[1-9]\d{0,200}$/.test(value))
}

/** Encodes one integer or field element of a format in `length` bytes. */
export function encodeInteger(format: FixedFormat, value: unknown, length: number, path: string): Uint8Array {
  const { modulus, padding = 0 } = format
  const given = isClearlyDecimal(value, length - padding) ? BigInt(value) : value
  const bytes = readIntegerBytes(given, path)
  if (bytes.length === 0 && typeof given !== 'bigint' && typeof given !== 'number')
    throw new RangeError(`${path} is empty`)
  if (modulus && readInteger(bytes) >= modulus())
    throw new RangeError(`${path} is not below the field modulus`)
  return fitToLength(bytes, length, path)
}
