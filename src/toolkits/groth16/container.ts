import { readInteger } from '../../core/integers.js'
import { encodedLength } from '../../core/kernel/kernel.js'
import { CURVES, type Curve } from './curves.js'
import { Groth16Error, type Groth16ErrorCode } from './errors.js'
import { type FileBytes, viewOf } from './file-bytes.js'

// The frame that .zkey, .wtns and .r1cs share: four letters, a version, a count, and that many sections, each
// with a type and a 64-bit length. All integers are little-endian.

const NEWEST_VERSION = { zkey: 1, wtns: 2, r1cs: 1 }
const SECTION_HEADER_BYTES = 12
/** Far more than any format has, so that a file of empty sections is refused at once. */
const MAX_SECTIONS = 256

export type FileKind = keyof typeof NEWEST_VERSION

/** Identifies a binary file by its first four bytes. */
export function fileKind(file: Uint8Array): FileKind | undefined {
  const magic = String.fromCharCode(...file.subarray(0, 4))
  return Object.hasOwn(NEWEST_VERSION, magic) ? (magic as FileKind) : undefined
}

/** Reads one part of a file from front to back, and never past its end. */
export class Cursor {
  private readonly view: DataView

  constructor(
    private readonly kind: FileKind,
    private readonly part: string,
    readonly file: Uint8Array,
    /** The position counts from the start of the whole file. */
    public offset: number,
    private readonly end: number,
  ) {
    this.view = new DataView(file.buffer, file.byteOffset, file.length)
  }

  get remaining(): number {
    return this.end - this.offset
  }

  error(code: Groth16ErrorCode, reason: string): Groth16Error {
    return new Groth16Error(code, this.kind, `${this.part}: ${reason}`)
  }

  /** Moves past `length` bytes, and returns the offset of the first. */
  skip(length: number, what: string): number {
    if (length > this.remaining) {
      throw this.error(
        'malformed',
        `cut short: ${what} needs ${length} bytes, but ${this.remaining} are left`,
      )
    }
    this.offset += length
    return this.offset - length
  }

  u32(what: string): number {
    return this.view.getUint32(this.skip(4, what), true)
  }

  /** Inexact above 2^53, which no file reaches. */
  u64(what: string): number {
    return Number(this.view.getBigUint64(this.skip(8, what), true))
  }

  integer(length: number, what: string): bigint {
    return readInteger(this.file, this.skip(length, what), length, 'little')
  }

  /** A view of what is left. It does not move on. */
  rest(): Uint8Array {
    return this.file.subarray(this.offset, this.end)
  }

  /** A size in bytes and a prime of that size, which tells the curve. */
  prime(field: 'modulus' | 'order'): Curve {
    const what = field === 'order' ? 'the scalar field' : 'the base field'
    const length = this.u32(`the size of ${what}`)
    const offset = this.skip(length, `the prime of ${what}`)
    const curve = Object.values(CURVES).find(
      ({ data }) =>
        length === encodedLength(data[field]) &&
        readInteger(this.file, offset, length, 'little') === data[field],
    )
    if (curve) return curve
    throw this.error('unsupported', `${what}, of ${length} bytes, is neither BN254's nor BLS12-381's`)
  }

  /** Requires that the rest is exactly `count` items. */
  expectItems(count: number, itemBytes: number, noun: string): this {
    if (count * itemBytes === this.remaining) return this
    throw this.error(
      'malformed',
      `${count} ${noun} need ${count * itemBytes} bytes, but it has ${this.remaining}`,
    )
  }

  expectEnd(): void {
    if (this.remaining > 0) throw this.error('malformed', `${this.remaining} bytes are left over at its end`)
  }
}

/** A file's sections, in any order. Those of unknown types are passed over. */
export class Container {
  private readonly bounds = new Map<number, readonly [start: number, end: number]>()
  readonly file: Uint8Array

  constructor(
    private readonly kind: FileKind,
    given: FileBytes,
  ) {
    const file = viewOf(given, kind)
    this.file = file
    const found = fileKind(file)
    if (found !== kind) {
      const hint = found
        ? `it is a .${found} file`
        : file.length
          ? `it does not begin with "${kind}"`
          : 'it is empty'
      throw new Groth16Error('malformed', kind, `not a .${kind} file: ${hint}`)
    }
    const cursor = new Cursor(kind, 'the file', file, 4, file.length)
    const version = cursor.u32('the version')
    if (version < 1 || version > NEWEST_VERSION[kind]) {
      throw cursor.error('unsupported', `version ${version}, but the newest known is ${NEWEST_VERSION[kind]}`)
    }
    const count = cursor.u32('the section count')
    if (count > MAX_SECTIONS)
      throw cursor.error('malformed', `${count} sections, but the limit is ${MAX_SECTIONS}`)
    for (let i = 1; i <= count; i++) {
      if (cursor.remaining < SECTION_HEADER_BYTES) {
        throw cursor.error('malformed', `cut short: it declares ${count} sections and ends after ${i - 1}`)
      }
      const type = cursor.u32('a section type')
      if (this.has(type)) throw cursor.error('malformed', `section ${type} is repeated`)
      const start = cursor.skip(cursor.u64('a section length'), `section ${type}`)
      this.bounds.set(type, [start, cursor.offset])
    }
    cursor.expectEnd()
  }

  has(type: number): boolean {
    return this.bounds.has(type)
  }

  section(type: number, name: string): Cursor {
    const part = `section ${type} (${name})`
    const bounds = this.bounds.get(type)
    if (!bounds) throw new Groth16Error('malformed', this.kind, `${part} is missing`)
    return new Cursor(this.kind, part, this.file, ...bounds)
  }
}
