import { hexToBytes } from '@noble/hashes/utils.js'
import { PrecompileError } from '../../../precompiles/wire/errors.js'
import { isBytes, kindOf } from '../../support/bytes.js'
import { parseHex, strayCharacter } from '../../support/hex.js'

// These functions read bytes and integers in the forms that a caller may use. `path` names the value in errors.

export function wrongType(path: string, expected: string, value: unknown): TypeError {
  return new TypeError(
    value === undefined ? `${path} is missing` : `${path} must be ${expected}, got ${kindOf(value)}`,
  )
}

/** Runs one of the precompiles' decoders on an argument, and rethrows its `PrecompileError` as a `RangeError`. */
export function asArgumentError<T>(read: () => T): T {
  try {
    return read()
  } catch (cause) {
    if (!(cause instanceof PrecompileError)) throw cause
    throw new RangeError(cause.message.replace(/ at byte \d+/, ''), { cause })
  }
}

/** Reads bytes of a fixed length. Hex needs no 0x here, because the caller's length check rejects other text. */
export function readBytes(value: unknown, path: string): Uint8Array {
  if (isBytes(value)) return value
  if (typeof value !== 'string') throw wrongType(path, 'bytes or hex text', value)
  try {
    return parseHex(value)
  } catch (error) {
    throw new RangeError(`${path} ${(error as SyntaxError).message}`)
  }
}

/** Reads bytes of any length. Hex needs its 0x here, because "cafe" could mean two bytes or four. */
export function readData(value: unknown, path: string): Uint8Array {
  if (typeof value !== 'string' || /^0x/i.test(value)) return readBytes(value, path)
  throw new RangeError(
    `${path} must be bytes, or hex that begins with 0x; encode other text as UTF-8 first, with TextEncoder or cast from-utf8`,
  )
}

function evenHexToBytes(digits: string): Uint8Array {
  return hexToBytes(digits.length % 2 ? `0${digits}` : digits)
}

/** Matches text such as "10" or "1e18", which is valid in both bases. */
const MAYBE_DECIMAL = /^(\d*|\d+e\d{1,2})$/i

/** Reads an integer as big-endian bytes. Bytes and hex keep their leading zeros, and a number gets none. */
export function readIntegerBytes(value: unknown, path: string): Uint8Array {
  if (isBytes(value)) return value
  if (typeof value === 'string') {
    if (MAYBE_DECIMAL.test(value))
      throw new RangeError(`${path} could be decimal or hex; give a bigint, or begin with 0x`)
    const digits = value.replace(/^0x/i, '')
    const stray = strayCharacter(digits)
    if (stray)
      throw new RangeError(`${path} has ${stray.quoted} where hex digit ${stray.index + 1} should be`)
    return evenHexToBytes(digits)
  }
  if (typeof value !== 'bigint' && typeof value !== 'number')
    throw wrongType(path, 'a bigint, a number, bytes or hex text', value)
  if (typeof value === 'number' && !Number.isSafeInteger(value))
    throw new RangeError(
      `${path} is the number ${value}, which is not whole or may be rounded; give a bigint`,
    )
  if (value < 0) throw new RangeError(`${path} is negative`)
  return evenHexToBytes(value > 0 ? value.toString(16) : '')
}
