import type { Handle } from '../formulas/formula.js'
import { type ByteOrder, invertMod, mod, readInteger, writeInteger } from '../integers.js'
import { bigintOperation, symbolicArithmetic } from './bigint-operation.js'
import { Kernel, type Snapshot } from './kernel.js'
import type { KernelSpec } from './specs.js'

function mapValues<A, B>(record: Record<string, A>, map: (value: A) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value)]))
}

/** The formulas run on `bigint`: the fallback, and the reference for the generated kernels. */
export class BigintKernel<Ops> extends Kernel<Ops> {
  /** Values in (-modulus, modulus), by handle. */
  private readonly memory: bigint[]

  constructor({ modulus, formulas }: KernelSpec<Ops>) {
    const memory: bigint[] = []
    const ops = mapValues(formulas(symbolicArithmetic(modulus)), (group) =>
      mapValues(group, (formula) => bigintOperation(formula, memory, modulus)),
    )
    super(modulus, ops as Ops, 1, 1)
    this.memory = memory
  }

  read(out: Handle, bytes: Uint8Array, offset: number, order?: ByteOrder): boolean {
    this.endOfElement(bytes, offset)
    const value = readInteger(bytes, offset, this.byteLength, order)
    this.set(out, value)
    return value < this.modulus
  }

  write(bytes: Uint8Array, offset: number, a: Handle, order?: ByteOrder): void {
    writeInteger(bytes, offset, this.byteLength, this.get(a), order)
  }

  override set(out: Handle, value: bigint): void {
    this.memory[out] = value % this.modulus
  }

  override get(a: Handle): bigint {
    return mod(this.memory[a], this.modulus)
  }

  invert(out: Handle, a: Handle): void {
    this.memory[out] = invertMod(this.memory[a], this.modulus)
  }

  save(first: Handle, elements: number): Snapshot {
    return this.memory.slice(first, first + elements)
  }

  restore(out: Handle, snapshot: Snapshot): void {
    for (let i = 0; i < snapshot.length; i++) this.memory[out + i] = snapshot[i] as bigint
  }

  protected grow(end: Handle): Handle {
    while (this.memory.length < end) this.memory.push(0n)
    return end
  }
}
