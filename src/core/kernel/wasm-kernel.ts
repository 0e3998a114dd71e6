import type { Handle } from '../formulas/formula.js'
import type { ByteOrder } from '../integers.js'
import { Kernel, type Snapshot } from './kernel.js'

/** What every field kernel exports beside its formulas. Its memory begins with a staging area. */
export interface KernelExports {
  readonly memory: WebAssembly.Memory
  readonly stride: WebAssembly.Global
  readonly firstHandle: WebAssembly.Global
  decode(out: Handle, address: number, bigEndian: number): number
  /** Writes the element's bytes to address 0. */
  encode(a: Handle, bigEndian: number): void
  invert(out: Handle, a: Handle): void
}

export const STAGING_BYTES = 1024
export const PAGE_BYTES = 65536
const CACHE_LINE_BYTES = 64
/** Handles are signed 32-bit integers. */
const MAX_BYTES = 2 ** 31

function groupOperations<Ops>(exports: KernelExports): Ops {
  const groups: Record<string, [string, unknown][]> = {}
  for (const [path, operation] of Object.entries(exports)) {
    const [group, name] = path.split('.')
    if (name === undefined) continue
    groups[group] ??= []
    groups[group].push([name, operation])
  }
  return Object.fromEntries(
    Object.entries(groups).map(([group, entries]) => [group, Object.fromEntries(entries)]),
  ) as Ops
}

export class WasmKernel<Ops> extends Kernel<Ops> {
  private bytes: Uint8Array
  private encoded: Uint8Array

  constructor(
    modulus: bigint,
    private readonly exports: KernelExports,
  ) {
    super(modulus, groupOperations(exports), exports.stride.value, exports.firstHandle.value)
    this.bytes = new Uint8Array(exports.memory.buffer)
    this.encoded = this.bytes.subarray(0, this.byteLength)
  }

  read(out: Handle, source: Uint8Array, offset: number, order: ByteOrder = 'big'): boolean {
    const end = this.endOfElement(source, offset)
    // Copying all of a short input is quicker than making a view of a part.
    const isShort = source.length <= STAGING_BYTES
    this.bytes.set(isShort ? source : source.subarray(offset, end))
    return this.exports.decode(out, isShort ? offset : 0, order === 'big' ? 1 : 0) === 1
  }

  write(target: Uint8Array, offset: number, a: Handle, order: ByteOrder = 'big'): void {
    this.exports.encode(a, order === 'big' ? 1 : 0)
    target.set(this.encoded, offset)
  }

  invert(out: Handle, a: Handle): void {
    this.exports.invert(out, a)
  }

  /** WebAssembly has no prefetch instruction. Reads that do not depend on each other miss the cache in parallel. */
  override prefetch(handles: readonly Handle[], size: number): void {
    const { bytes } = this
    let total = 0
    for (let i = 0; i < handles.length; i++) {
      const first = Math.abs(handles[i])
      for (let at = 0; at < size; at += CACHE_LINE_BYTES) total ^= bytes[first + at]
      total ^= bytes[first + size - 1]
    }
    // A store to the staging area keeps the engine from removing the reads.
    bytes[0] = total
  }

  save(first: Handle, elements: number): Snapshot {
    return this.bytes.slice(first, first + elements * this.stride)
  }

  restore(out: Handle, snapshot: Snapshot): void {
    this.bytes.set(snapshot as Uint8Array, out)
  }

  protected grow(end: Handle): Handle {
    if (end >= MAX_BYTES) throw new RangeError('the input needs more than 2 GiB of working memory')
    const missing = end - this.bytes.length
    if (missing > 0) {
      // Each growth replaces the buffer, so take a little more than is missing.
      const spare = Math.min(this.bytes.length >> 3, MAX_BYTES - end)
      this.exports.memory.grow(Math.ceil((missing + spare) / PAGE_BYTES))
      this.bytes = new Uint8Array(this.exports.memory.buffer)
      this.encoded = this.bytes.subarray(0, this.byteLength)
    }
    return Math.min(this.bytes.length, MAX_BYTES - 1)
  }
}
