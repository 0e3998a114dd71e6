import { concatBytes } from '@noble/hashes/utils.js'
import { WORD_BYTES } from '../../../precompiles/wire/input.js'
import { integerBytes, readInteger } from '../../core/integers.js'
import { counted } from '../../support/words.js'
import { hexByte } from './bytes.js'
import { type EcdsaError, invalid, type Subject } from './errors.js'

// The part of X.690's distinguished encoding that signatures and keys need. A value has one encoding only.

export const INTEGER = 0x02
const BIT_STRING = 0x03
export const OCTET_STRING = 0x04
export const OBJECT_IDENTIFIER = 0x06
export const SEQUENCE = 0x30

const LONG_FORM = 0x80
const SIGN_BIT = 0x80

/** Nothing written here has more than 255 bytes of content. */
export function der(tag: number, ...parts: Uint8Array[]): Uint8Array {
  const content = concatBytes(...parts)
  const length = content.length < LONG_FORM ? [content.length] : [LONG_FORM + 1, content.length]
  return concatBytes(Uint8Array.of(tag, ...length), content)
}

/** The value must be in [0, 2^256). */
export function derInteger(value: bigint): Uint8Array {
  const bytes = concatBytes(Uint8Array.of(0), integerBytes(value))
  let start = 0
  while (start < WORD_BYTES && bytes[start] === 0 && bytes[start + 1] < SIGN_BIT) start++
  return der(INTEGER, bytes.subarray(start))
}

export function derBitString(bytes: Uint8Array): Uint8Array {
  return der(BIT_STRING, Uint8Array.of(0), bytes)
}

/** Reads elements in order. Each method takes the element's name, for its errors. */
export class DerReader {
  private at = 0

  private constructor(
    private readonly bytes: Uint8Array,
    readonly subject: Subject,
  ) {}

  /** Reads `bytes` with `body`, which must use them up. */
  static read<T>(bytes: Uint8Array, subject: Subject, name: string, body: (reader: DerReader) => T): T {
    const reader = new DerReader(bytes, subject)
    const result = body(reader)
    const left = bytes.length - reader.at
    if (left > 0) throw reader.fault(name, `ends in ${counted(left, 'extra byte')}`)
    return result
  }

  /** Reads bytes that are one SEQUENCE and nothing else. */
  static sequence<T>(bytes: Uint8Array, subject: Subject, body: (reader: DerReader) => T): T {
    return DerReader.read(bytes, subject, 'encoding', (reader) => reader.within(SEQUENCE, 'sequence', body))
  }

  isNext(tag: number): boolean {
    return this.bytes[this.at] === tag
  }

  within<T>(tag: number, name: string, body: (reader: DerReader) => T): T {
    return DerReader.read(this.content(tag, name), this.subject, name, body)
  }

  content(tag: number, name: string): Uint8Array {
    const found = this.bytes[this.at++]
    if (found === undefined) throw this.fault(name, 'is missing')
    if (found !== tag) throw this.fault(name, `has tag ${hexByte(found)}, expected ${hexByte(tag)}`)
    const length = this.length(name)
    const left = this.bytes.length - this.at
    if (length > left) throw this.fault(name, `is cut short: its length is ${length}, with ${left} left`)
    this.at += length
    return this.bytes.subarray(this.at - length, this.at)
  }

  /** The tag of the first element inside the next one. It does not move on. */
  firstTagWithin(): number | undefined {
    const first = this.bytes[this.at + 1]
    return this.bytes[this.at + 2 + (first > LONG_FORM ? first - LONG_FORM : 0)]
  }

  skipRest(): void {
    this.at = this.bytes.length
  }

  /** A value in [0, 2^256). */
  integer(name: string, mayBePadded = false): bigint {
    const bytes = this.content(INTEGER, name)
    if (bytes.length === 0) throw this.fault(name, 'is empty')
    if (bytes[0] >= SIGN_BIT) throw this.fault(name, 'is negative: it lacks the zero byte before a high bit')
    if (bytes[0] === 0 && bytes[1] < SIGN_BIT && !mayBePadded) {
      throw this.fault(name, 'has a needless leading zero byte')
    }
    const value = readInteger(bytes)
    const length = Math.ceil(value.toString(16).length / 2)
    if (length > WORD_BYTES) throw this.fault(name, `is ${length} bytes, more than ${WORD_BYTES}`)
    return value
  }

  bitString(name: string, tag = BIT_STRING): Uint8Array {
    const bytes = this.content(tag, name)
    if (bytes[0] !== 0) throw this.fault(name, 'is not a whole number of bytes')
    return bytes.subarray(1)
  }

  private length(name: string): number {
    const first = this.bytes[this.at++]
    if (first < LONG_FORM) return first
    if (first === LONG_FORM) throw this.fault(name, 'has an indefinite length')
    const end = this.at + first - LONG_FORM
    if (first === undefined || end > this.bytes.length) throw this.fault(name, 'is cut short in its length')
    const digits = this.bytes.subarray(this.at, end)
    this.at = end
    const length = digits.reduce((sum, digit) => sum * 256 + digit, 0)
    if (digits[0] === 0 || length < LONG_FORM) throw this.fault(name, 'has a length that is not minimal')
    return length
  }

  private fault(name: string, reason: string): EcdsaError {
    return invalid(this.subject, `DER ${name} ${reason}`)
  }
}
