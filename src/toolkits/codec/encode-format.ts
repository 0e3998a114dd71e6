import type { FixedFormat } from '../../../precompiles/wire/layout.js'
import { isBytes, leftPadded } from '../../support/bytes.js'
import { counted } from '../../support/words.js'
import { readBytes, wrongType } from './arguments.js'
import { encodeInteger } from './encode-integer.js'
import { encodePointBytes } from './point-bytes.js'
import { encodeCoordinates } from './point-coordinates.js'

/** Encodes one part of an input as the precompile reads it. The result may be the argument itself. */
export function encodeFormat(format: FixedFormat, value: unknown, path: string): Uint8Array {
  switch (format.kind) {
    case 'bytes':
    case 'address': {
      const bytes = readBytes(value, path)
      const length = format.bytes - (format.padding ?? 0)
      if (bytes.length !== length)
        throw new RangeError(`${path} is ${counted(bytes.length, 'byte')}, expected ${length}`)
      return leftPadded(bytes, format.bytes)
    }
    case 'boolean':
      if (typeof value !== 'boolean') throw wrongType(path, 'true or false', value)
      return leftPadded(Uint8Array.of(Number(value)), format.bytes)
    case 'little-endian':
      // Bytes could be meant in either order.
      if (typeof value !== 'bigint' && typeof value !== 'number')
        throw wrongType(path, 'a bigint or a number', value)
      return encodeInteger(format, value, format.bytes, path).reverse()
    case 'integer':
    case 'element':
      return encodeInteger(format, value, format.bytes, path)
    default:
      return typeof value === 'string' || isBytes(value)
        ? encodePointBytes(format, readBytes(value, path), path)
        : encodeCoordinates(format, value, path)
  }
}
