import type { Handle } from '../formulas/formula.js'
import { type ByteOrder, bitLength, mod, readInteger, writeInteger } from '../integers.js'

/** Elements held outside the kernel, in a form that only the kernel that saved them can restore. */
export type Snapshot = Uint8Array | readonly bigint[]

/** Room for constants and generator tables, in elements. */
export const PERMANENT_ELEMENTS = 4608

/** An encoded element takes whole 64-bit words. */
export function encodedLength(modulus: bigint): number {
  return 8 * Math.ceil(bitLength(modulus) / 64)
}

/**
 * One prime field's operations and the memory that they work on. Memory is a stack: `allocate` inside a
 * `scope`, which gives it back even if its body throws. New memory holds leftovers, so write before reading.
 */
export abstract class Kernel<Ops = unknown> {
  readonly byteLength: number
  private readonly staging: Uint8Array
  private readonly permanentEnd: Handle
  private permanentTop: Handle
  private top: Handle
  private capacity = 0

  protected constructor(
    readonly modulus: bigint,
    readonly ops: Ops,
    /** The distance between the handles of neighbouring elements. */
    readonly stride: number,
    firstHandle: Handle,
  ) {
    this.byteLength = encodedLength(modulus)
    this.staging = new Uint8Array(this.byteLength)
    this.permanentTop = firstHandle
    this.permanentEnd = firstHandle + PERMANENT_ELEMENTS * stride
    this.top = this.permanentEnd
  }

  /** Reads `byteLength` bytes. Returns whether they were below the modulus; `out` is their residue either way. */
  abstract read(out: Handle, bytes: Uint8Array, offset: number, order?: ByteOrder): boolean
  /** Writes the least residue as `byteLength` bytes. */
  abstract write(bytes: Uint8Array, offset: number, a: Handle, order?: ByteOrder): void
  /** Zero gives zero. */
  abstract invert(out: Handle, a: Handle): void
  abstract save(first: Handle, elements: number): Snapshot
  abstract restore(out: Handle, snapshot: Snapshot): void
  /** Makes all handles below `end` usable, and returns the first one that is not. */
  protected abstract grow(end: Handle): Handle

  /** A read past the end would be a bug in a codec, and must not pass for zeros or leftovers. */
  protected endOfElement(bytes: Uint8Array, offset: number): number {
    const end = offset + this.byteLength
    if (end > bytes.length) throw new RangeError('an element reaches past the end of its bytes')
    return end
  }

  /** A hint that the memory at each handle, over this distance, will be read soon. A handle's sign is ignored. */
  prefetch(_handles: readonly Handle[], _size: number): void {}

  scope<T>(body: () => T): T {
    const top = this.top
    try {
      return body()
    } finally {
      this.top = top
    }
  }

  allocate(elements: number): Handle {
    const handle = this.top
    const end = handle + elements * this.stride
    if (end > this.capacity) this.capacity = this.grow(end)
    // In JavaScriptCore, one count that is held as a double would make doubles of all later handles, in every kernel.
    this.top = end | 0
    return handle
  }

  /** Memory that outlives every scope. */
  reserve(elements: number): Handle {
    const handle = this.permanentTop
    const end = handle + elements * this.stride
    if (end > this.permanentEnd) throw new Error('the kernel has no permanent memory left')
    if (end > this.capacity) this.capacity = this.grow(end)
    this.permanentTop = end
    return handle
  }

  /** Permanent elements with these values. */
  constant(values: readonly bigint[]): Handle {
    const handle = this.reserve(values.length)
    for (const [i, value] of values.entries()) this.set(handle + i * this.stride, value)
    return handle
  }

  set(out: Handle, value: bigint): void {
    writeInteger(this.staging, 0, this.byteLength, mod(value, this.modulus))
    this.read(out, this.staging, 0)
  }

  get(a: Handle): bigint {
    this.write(this.staging, 0, a)
    return readInteger(this.staging, 0, this.byteLength)
  }
}
