import type { Handle } from './formulas/formula.js'
import { invertMod, raiseMod } from './integers.js'
import type { Kernel } from './kernel/kernel.js'
import type { ScalarKernelOperations } from './kernel/specs.js'

export type ScalarKernel = Kernel<ScalarKernelOperations>

/** A root of unity of order exactly `order`, a power of two that divides modulus - 1. */
export function rootOfUnity(modulus: bigint, nonSquare: bigint, order: number): bigint {
  if (!Number.isInteger(Math.log2(order)) || (modulus - 1n) % BigInt(order) !== 0n) {
    throw new RangeError(`the field has no transform of size ${order}`)
  }
  return raiseMod(nonSquare, (modulus - 1n) / BigInt(order), modulus)
}

/**
 * Radix-2 number-theoretic transforms over the powers of `root`, in place on `size` consecutive elements.
 * Values are in natural order and coefficients in bit-reversed order, so nothing is ever permuted.
 * The table of twiddles is allocated in the caller's scope.
 */
export class Ntt {
  private readonly twiddles: Handle

  constructor(
    private readonly kernel: ScalarKernel,
    private readonly size: number,
    root: bigint,
  ) {
    this.twiddles = this.powers(root, size >> 1)
  }

  /** Takes a polynomial's values at root^i to its values at shift · root^i. */
  toCoset(values: Handle, shift: bigint): void {
    const { kernel, size } = this
    const { stride, modulus } = kernel
    const { mul } = kernel.ops.fp
    // Coefficient i is multiplied by shift^i / size. In bit-reversed order, the second half of a block at depth d has
    // the first half's factors times shift^(2^d), so two elements for each depth replace a table of all factors.
    const depths = Math.log2(size) + 1
    const [steps, factors] = [kernel.allocate(depths), kernel.allocate(depths)]
    for (let d = 0; d < depths; d++) kernel.set(steps + d * stride, raiseMod(shift, 1n << BigInt(d), modulus))
    kernel.set(factors, invertMod(BigInt(size), modulus))
    const transform = (block: Handle, half: number, factor: Handle, depth: number): void => {
      if (half === 0) {
        mul(block, block, factor)
        return
      }
      const next = factors + (depth + 1) * stride
      this.split(block, half)
      transform(block, half >> 1, factor, depth + 1)
      mul(next, factor, steps + depth * stride)
      transform(block + half * stride, half >> 1, next, depth + 1)
      this.merge(block, half)
    }
    transform(values, size >> 1, factors, 0)
  }

  /** From values to `size` times the coefficients. Going depth first keeps the small blocks in the cache. */
  interpolate(block: Handle, length: number): void {
    if (length < 2) return
    const half = length >> 1
    this.split(block, half)
    this.interpolate(block, half)
    this.interpolate(block + half * this.kernel.stride, half)
  }

  /** Transforms coefficients to values. */
  evaluate(block: Handle, length: number): void {
    if (length < 2) return
    const half = length >> 1
    this.evaluate(block, half)
    this.evaluate(block + half * this.kernel.stride, half)
    this.merge(block, half)
  }

  private split(block: Handle, half: number): void {
    const { stride, ops } = this.kernel
    const gap = half * stride
    const step = ((this.size / half) >> 1) * stride
    ops.butterfly.plain(block, block + gap, block, block + gap)
    // root^-i = -root^(size/2 - i), so the table is read backwards, and swapping the operands gives the sign.
    let twiddle = this.twiddles + (this.size >> 1) * stride
    for (let a = block + stride; a < block + gap; a += stride) {
      twiddle -= step
      ops.butterfly.split(a, a + gap, a + gap, a, twiddle)
    }
  }

  private merge(block: Handle, half: number): void {
    const { stride, ops } = this.kernel
    const gap = half * stride
    const step = ((this.size / half) >> 1) * stride
    ops.butterfly.plain(block, block + gap, block, block + gap)
    let twiddle = this.twiddles
    for (let a = block + stride; a < block + gap; a += stride) {
      twiddle += step
      ops.butterfly.merge(a, a + gap, a, a + gap, twiddle)
    }
  }

  private powers(base: bigint, count: number): Handle {
    const { kernel } = this
    const { stride } = kernel
    const factor = kernel.allocate(1)
    const table = kernel.allocate(Math.max(count, 1))
    kernel.set(factor, base)
    kernel.set(table, 1n)
    for (let i = 1; i < count; i++) kernel.ops.fp.mul(table + i * stride, table + (i - 1) * stride, factor)
    return table
  }
}
