import { WORD_BYTES } from '../../../precompiles/wire/input.js'
import type { Handle } from '../../core/formulas/formula.js'
import { Ntt } from '../../core/ntt.js'
import { bls12381Scalars } from '../../core/scalar-fields.js'
import { inverse, rootOfOrder } from './roots.js'

// Runs of field elements in the scalar kernel's memory. Whatever is allocated here is in the caller's scope.

/** A handle for each value. They lie side by side. */
export function load(values: readonly bigint[]): Handle[] {
  const kernel = bls12381Scalars()
  const first = kernel.allocate(values.length)
  return values.map((value, i) => {
    kernel.set(first + i * kernel.stride, value)
    return first + i * kernel.stride
  })
}

export function zeros(count: number): Handle {
  const kernel = bls12381Scalars()
  const first = kernel.allocate(count)
  kernel.set(first, 0n)
  for (let i = 1; i < count; i++) kernel.ops.fp.copy(first + i * kernel.stride, first)
  return first
}

/** Decodes big-endian words that are known to be in range. */
export function decodeElements(
  bytes: Uint8Array,
  out = bls12381Scalars().allocate(bytes.length / WORD_BYTES),
): Handle {
  const kernel = bls12381Scalars()
  for (let at = 0, next = out; at < bytes.length; at += WORD_BYTES, next += kernel.stride)
    kernel.read(next, bytes, at)
  return out
}

export function encodeElements(first: Handle, count: number): Uint8Array {
  const kernel = bls12381Scalars()
  const bytes = new Uint8Array(count * WORD_BYTES)
  for (let i = 0; i < count; i++) kernel.write(bytes, i * WORD_BYTES, first + i * kernel.stride)
  return bytes
}

export function toIntegers(first: Handle, count: number): bigint[] {
  const kernel = bls12381Scalars()
  return Array.from({ length: count }, (_, i) => kernel.get(first + i * kernel.stride))
}

/** Multiplies element i by factor · ratio^i, which turns the coefficients of p(X) into those of factor · p(ratio · X). */
export function scale(first: Handle, count: number, factor: bigint, ratio = 1n): void {
  const { stride, ops } = bls12381Scalars()
  const [power, step] = load([factor, ratio])
  for (let at = first; at < first + count * stride; at += stride) {
    ops.fp.mul(at, at, power)
    if (ratio !== 1n) ops.fp.mul(power, power, step)
  }
}

/** In place, between coefficients in natural order and values in the bit-reversed order of a blob. */
export class Transform {
  /** `Ntt` has these orders the other way round. With the inverse root, each of its directions is the other. */
  private readonly mirror: Ntt

  constructor(private readonly size: number) {
    this.mirror = new Ntt(bls12381Scalars(), size, inverse(rootOfOrder(size)))
  }

  toValues(coefficients: Handle): void {
    this.mirror.interpolate(coefficients, this.size)
  }

  /** Gives `size` times the coefficients. */
  toCoefficients(values: Handle): void {
    this.mirror.evaluate(values, this.size)
  }
}
