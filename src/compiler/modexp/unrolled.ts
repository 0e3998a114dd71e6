import { COMPLEMENT, LIMB_BYTES, PRODUCT, RECIPROCAL, UNROLLED_LIMB_BITS } from '../../core/modexp/layout.js'
import { access, type Code, i32, range } from '../wasm/code.js'
import type { FunctionBuilder } from '../wasm/function-builder.js'
import { add, hold, lowBits, mul, shiftLeft, shiftRight, type Word, ZERO } from '../wasm/word.js'

// Straight-line arithmetic on n limbs, for small moduli. src/core/modexp/barrett.ts explains the reduction.

const LIMB_MAX = (1n << BigInt(UNROLLED_LIMB_BITS)) - 1n

function limbAt(pointer: Code, index: number): Word {
  return { code: access('i64.load32_u', pointer, LIMB_BYTES * index), min: 0n, max: LIMB_MAX }
}

function load(fn: FunctionBuilder, pointer: Code, count: number): Word[] {
  return range(count).map((i) => hold(fn, limbAt(pointer, i)))
}

function storeTo(fn: FunctionBuilder, pointer: Code): (limb: Word, index: number) => void {
  return (limb, index) => fn.emit(access('i64.store32', pointer, LIMB_BYTES * index, limb.code))
}

/** The sum of a[i]·b[j] over i + j = k, and over i < j alone where `belowDiagonal` is set. */
function column(a: Word[], b: Word[], k: number, belowDiagonal = false): Word {
  const rows = range(a.length).filter((i) => k - i >= (belowDiagonal ? i + 1 : 0) && k - i < b.length)
  return rows.map((i) => mul(a[i], b[k - i])).reduce(add, ZERO)
}

/** Carries from each column into the next, and hands over one limb for each. */
function carryThrough(fn: FunctionBuilder, columns: Word[], take: (limb: Word, index: number) => void): void {
  let carry = ZERO
  columns.forEach((products, index) => {
    const sum = hold(fn, add(products, carry))
    take(lowBits(sum, UNROLLED_LIMB_BITS), index)
    carry = shiftRight(sum, UNROLLED_LIMB_BITS)
  })
}

export function emitProduct(fn: FunctionBuilder, n: number, aPointer: Code, bPointer: Code): void {
  const [a, b] = [load(fn, aPointer, n), load(fn, bPointer, n)]
  const columns = range(2 * n).map((k) => column(a, b, k))
  carryThrough(fn, columns, storeTo(fn, i32(PRODUCT)))
}

export function emitSquare(fn: FunctionBuilder, n: number, pointer: Code): void {
  const a = load(fn, pointer, n)
  const columns = range(2 * n).map((k) =>
    add(shiftLeft(column(a, a, k, true), 1), k % 2 === 0 ? mul(a[k / 2], a[k / 2]) : ZERO),
  )
  carryThrough(fn, columns, storeTo(fn, i32(PRODUCT)))
}

export function emitReduction(fn: FunctionBuilder, n: number, out: Code): void {
  const top = load(fn, i32(PRODUCT + LIMB_BYTES * (n - 1)), n + 1)
  const reciprocal = load(fn, i32(RECIPROCAL), n + 1)
  const estimate: Word[] = []
  const highColumns = range(n + 1).map((k) => column(top, reciprocal, n + k))
  carryThrough(fn, highColumns, (limb) => estimate.push(limb))
  const quotient = estimate.slice(1).map((limb) => hold(fn, limb))
  const complement = load(fn, i32(COMPLEMENT), n)
  const lowColumns = range(n).map((k) => add(limbAt(i32(PRODUCT), k), column(quotient, complement, k)))
  carryThrough(fn, lowColumns, storeTo(fn, out))
}
