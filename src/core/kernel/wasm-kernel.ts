import type { Handle } from '../formulas/formula.js'
import type { ByteOrder } from '../integers.js'
import { Kernel, type Snapshot } from './kernel.js'

/** What every field kernel exports beside its formulas. Its first bytes are a little-endian staging area. */
export interface KernelExports {
  readonly memory: WebAssembly.Memory
  readonly stride: WebAssembly.Global
  readonly firstHandle: WebAssembly.Global
  decode(out: Handle): number
  encode(a: Handle): void
  invert(out: Handle, a: Handle): void
}

const PAGE_BYTES = 65536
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

  constructor(
    modulus: bigint,
    private readonly exports: KernelExports,
  ) {
    super(modulus, groupOperations(exports), exports.stride.value, exports.firstHandle.value)
    this.bytes = new Uint8Array(exports.memory.buffer)
  }

  read(out: Handle, source: Uint8Array, offset: number, order: ByteOrder = 'big'): boolean {
    const { bytes, byteLength } = this
    if (order === 'little') for (let i = 0; i < byteLength; i++) bytes[i] = source[offset + i]
    else for (let i = 0; i < byteLength; i++) bytes[byteLength - 1 - i] = source[offset + i]
    return this.exports.decode(out) === 1
  }

  write(target: Uint8Array, offset: number, a: Handle, order: ByteOrder = 'big'): void {
    const { bytes, byteLength } = this
    this.exports.encode(a)
    if (order === 'little') for (let i = 0; i < byteLength; i++) target[offset + i] = bytes[i]
    else for (let i = 0; i < byteLength; i++) target[offset + i] = bytes[byteLength - 1 - i]
  }

  invert(out: Handle, a: Handle): void {
    this.exports.invert(out, a)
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
    }
    return Math.min(this.bytes.length, MAX_BYTES - 1)
  }
}
