import { COMPLEMENT, LIMB_BYTES, PRODUCT, QUOTIENT, RECIPROCAL, ZEROS } from '../../core/modexp/layout.js'
import { access, type Code, call, i32, i64, op, range } from '../wasm/code.js'
import type { FunctionBuilder } from '../wasm/function-builder.js'
import type { ModuleBuilder } from '../wasm/module-builder.js'

// The arithmetic of unrolled.ts for any number of limbs, in blocks of four columns, which vector products
// sum about 15% faster than scalar ones. Sizes and positions are in bytes, and sums are unsigned: `limbBits`
// chooses the width that keeps them below 2^64.

const COLUMNS = 4
const ROWS = 4
const ZERO_VECTOR = '(v128.const i64x2 0 0)'

const plus = (a: Code, b: Code): Code => op('i32.add', a, b)
const minus = (a: Code, b: Code): Code => op('i32.sub', a, b)
const limbs = (count: number): Code => i32(LIMB_BYTES * count)
const limbAt = (pointer: Code, index: number): Code => access('i64.load32_u', pointer, LIMB_BYTES * index)
const sum = (...terms: Code[]): Code => terms.reduce((a, b) => op('i64.add', a, b))
const least = (a: Code, b: Code): Code => op('select', a, b, op('i32.lt_s', a, b))
const greatest = (a: Code, b: Code): Code => op('select', a, b, op('i32.gt_s', a, b))

/** For the four columns from k on, the sums of a[i]·b[column - i] over all i below `end`. */
function blockSums(fn: FunctionBuilder, a: Code, b: Code, size: Code, k: Code, end: Code): Code[] {
  const first = fn.hold('i32', plus(a, greatest(minus(plus(k, limbs(1)), size), i32(0))))
  const row = fn.variable('i32', plus(a, end))
  const partner = fn.variable('i32', plus(b, minus(plus(k, limbs(1)), end)))
  const [low, high] = range(2).map(() => fn.variable('v128', ZERO_VECTOR))
  // From the last row down, so that a block which runs past the first meets only padding.
  fn.loop((exitIf) => {
    row.set(minus(row.get, limbs(ROWS)))
    for (const r of range(ROWS)) {
      const x = fn.hold('v128', access('v128.load32_splat', row.get, LIMB_BYTES * (ROWS - 1 - r)))
      const y = fn.hold('v128', access('v128.load', partner.get, LIMB_BYTES * r))
      low.set(op('i64x2.add', low.get, op('i64x2.extmul_low_i32x4_u', x, y)))
      high.set(op('i64x2.add', high.get, op('i64x2.extmul_high_i32x4_u', x, y)))
    }
    partner.set(plus(partner.get, limbs(ROWS)))
    exitIf(op('i32.le_u', row.get, first))
  })
  return [low, high].flatMap((pair) => range(2).map((lane) => op(`i64x2.extract_lane ${lane}`, pair.get)))
}

/** Writes the columns from `from` until `to`, rounded up to a whole block, as limbs from `out` on. */
function carryThrough(
  fn: FunctionBuilder,
  out: Code,
  from: Code,
  to: Code,
  bits: Code,
  block: (k: Code) => Code[],
): void {
  const shift = fn.hold('i64', op('i64.extend_i32_u', bits))
  const mask = fn.hold('i64', op('i64.sub', op('i64.shl', i64(1), shift), i64(1)))
  const carry = fn.variable('i64', i64(0))
  const k = fn.variable('i32', from)
  fn.loop((exitIf) => {
    const columns = block(k.get)
    const target = fn.hold('i32', plus(out, minus(k.get, from)))
    columns.forEach((products, c) => {
      const total = fn.hold('i64', sum(products, carry.get))
      fn.emit(access('i64.store32', target, LIMB_BYTES * c, op('i64.and', total, mask)))
      carry.set(op('i64.shr_u', total, shift))
    })
    k.set(plus(k.get, limbs(COLUMNS)))
    exitIf(op('i32.ge_u', k.get, to))
  })
}

/** out = the columns from `from` until `to` of addend + a·b, where a and b have the given size. */
function defineColumns(module: ModuleBuilder): string {
  return module.define('columns', (fn) => {
    const names = ['out', 'addend', 'a', 'b', 'size', 'from', 'to', 'bits']
    const [out, addend, a, b, size, from, to, bits] = names.map((name) => fn.parameter(name).get)
    carryThrough(fn, out, from, to, bits, (k) => {
      const sums = blockSums(fn, a, b, size, k, fn.hold('i32', least(plus(k, limbs(COLUMNS)), size)))
      return sums.map((products, c) => sum(products, limbAt(plus(addend, k), c)))
    })
  })
}

export function emitLoopedProduct(
  module: ModuleBuilder,
  fn: FunctionBuilder,
  size: Code,
  bits: Code,
  a: Code,
  b: Code,
): void {
  fn.emit(call(defineColumns(module), i32(PRODUCT), i32(ZEROS), a, b, size, i32(0), plus(size, size), bits))
}

export function emitLoopedSquare(fn: FunctionBuilder, size: Code, bits: Code, a: Code): void {
  carryThrough(fn, i32(PRODUCT), i32(0), plus(size, size), bits, (k) => {
    // Rows below k/2 lie under the diagonal in all four columns. The few products left use the limbs from k/2 on.
    const half = fn.hold('i32', op('i32.shr_u', k, i32(1)))
    const sums = blockSums(fn, a, a, size, k, half)
    const x = range(COLUMNS).map((i) => fn.hold('i64', limbAt(plus(a, half), i)))
    return sums.map((products, c) => {
      const below = range(Math.ceil(c / 2)).map((i) => op('i64.mul', x[i], x[c - i]))
      const doubled = op('i64.shl', sum(products, ...below), i64(1))
      return c % 2 === 0 ? sum(doubled, op('i64.mul', x[c / 2], x[c / 2])) : doubled
    })
  })
}

export function emitLoopedReduction(
  module: ModuleBuilder,
  fn: FunctionBuilder,
  size: Code,
  bits: Code,
  out: Code,
): void {
  const columns = defineColumns(module)
  const top = plus(i32(PRODUCT - LIMB_BYTES), size)
  const wider = plus(size, limbs(1))
  fn.emit(
    call(columns, i32(QUOTIENT), i32(ZEROS), top, i32(RECIPROCAL), wider, size, plus(size, wider), bits),
  )
  // The estimate's lowest limb is a fraction, and becomes part of the quotient's padding.
  fn.emit(access('i32.store', i32(QUOTIENT), 0, i32(0)))
  fn.emit(
    call(columns, out, i32(PRODUCT), i32(QUOTIENT + LIMB_BYTES), i32(COMPLEMENT), size, i32(0), size, bits),
  )
  // The last block may have run into the padding.
  fn.emit(access('v128.store', plus(out, size), 0, ZERO_VECTOR))
}
