import { bigintArithmetic } from '../formulas/arithmetic.js'
import type { Formula, Handle } from '../formulas/formula.js'
import { type ByteOrder, invertMod, mod, readInteger, writeInteger } from '../integers.js'
import { Kernel, type Snapshot } from './kernel.js'
import type { KernelSpec } from './specs.js'

type Operation = (...handles: number[]) => number

function interpret(formula: Formula<bigint>, memory: bigint[], modulus: bigint): Operation {
  const { outputs, inputs } = formula

  const once: Operation = (...handles) => {
    const values = inputs.map((shape, i) => shape.read(memory, handles[outputs.length + i]))
    const { results, unlessZero } = formula.run(...values)
    if (unlessZero?.every((value) => value % modulus === 0n)) return 1
    for (let i = 0; i < outputs.length; i++) {
      outputs[i].write(memory, handles[i], results[i])
      for (let at = handles[i]; at < handles[i] + outputs[i].size; at++) memory[at] %= modulus
    }
    return 0
  }

  if (!formula.repeats) return once
  return (out, input, count) => {
    for (let i = 0; i < count; i++) once(out, i === 0 ? input : out)
    return 0
  }
}

function mapValues<A, B>(record: Record<string, A>, map: (value: A) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value)]))
}

/** The formulas run as they are written: the fallback, and the reference for the generated kernels. */
export class BigintKernel<Ops> extends Kernel<Ops> {
  /** Values in (-modulus, modulus), by handle. */
  private readonly memory: bigint[]

  constructor({ modulus, formulas }: KernelSpec<Ops>) {
    const memory: bigint[] = []
    const ops = mapValues(formulas(bigintArithmetic(modulus)), (group) =>
      mapValues(group, (formula) => interpret(formula, memory, modulus)),
    )
    super(modulus, ops as Ops, 1, 1)
    this.memory = memory
  }

  read(out: Handle, bytes: Uint8Array, offset: number, order?: ByteOrder): boolean {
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
