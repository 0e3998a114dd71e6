import { abs } from '../../core/integers.js'
import { access, type Code, i32, op, range } from '../wasm/code.js'
import type { FunctionBuilder } from '../wasm/function-builder.js'
import { addMultiple, hold, ZERO } from '../wasm/word.js'
import { type Layout, LIMB_BYTES, WIDE_LIMB_BYTES } from './layout.js'
import { Columns, modulusTerms, narrowLimbs, storeLimb } from './limbs.js'
import { negatedQuotient } from './quotient.js'

type Lanes = 'i32' | 'i32x4' | 'i64x2'
type Term = readonly [factor: bigint, value: Code]

function parameters(fn: FunctionBuilder, prefix: string, factors: readonly bigint[]): Term[] {
  return factors.map((factor, i) => [factor, fn.parameter(`${prefix}${i}`).get])
}

/** The sum of factor · value by Horner's rule over the factors' bits: vector products are slow, shifts are not. */
function combine(fn: FunctionBuilder, lanes: Lanes, terms: readonly Term[]): Code {
  const type = lanes === 'i32' ? 'i32' : 'v128'
  const zero = type === 'v128' ? op('v128.const i64x2 0 0') : i32(0)
  const shift = (value: Code, bits: number): Code =>
    bits === 0 ? value : op(`${lanes}.shl`, value, i32(bits))
  const held = terms.map(([factor, value]): Term => {
    const usedOnce = (abs(factor) & (abs(factor) - 1n)) === 0n
    return [factor, usedOnce ? value : fn.hold(type, value)]
  })
  let sum: Code | undefined
  let sumBit = 0
  for (let bit = 31; bit >= 0; bit--) {
    for (const [factor, value] of held) {
      if (((abs(factor) >> BigInt(bit)) & 1n) === 0n) continue
      if (sum === undefined && factor > 0n) sum = value
      else sum = op(`${lanes}.${factor > 0n ? 'add' : 'sub'}`, sum ? shift(sum, sumBit - bit) : zero, value)
      sumBit = bit
    }
  }
  return shift(sum ?? zero, sumBit)
}

/** (out, …terms): limb by limb, without carries. The caller proves that the result is within bounds. */
export function emitPlainSum(fn: FunctionBuilder, layout: Layout, factors: readonly bigint[]): void {
  const out = fn.parameter('out').get
  const terms = parameters(fn, 'term', factors)
  for (let first = 0; first < layout.limbs; ) {
    const isVector = first + 4 <= layout.limbs
    const type = isVector ? 'v128' : 'i32'
    const offset = first * LIMB_BYTES
    const loads = terms.map(([factor, pointer]): Term => [factor, access(`${type}.load`, pointer, offset)])
    fn.emit(access(`${type}.store`, out, offset, combine(fn, isVector ? 'i32x4' : 'i32', loads)))
    first += isVector ? 4 : 1
  }
}

/** (out, …terms): into balanced limbs. With `tighten`, the nearest multiple of p comes off too. */
export function emitCarriedSum(
  fn: FunctionBuilder,
  layout: Layout,
  factors: readonly bigint[],
  tighten: boolean,
): void {
  const out = fn.parameter('out').get
  const operands = parameters(fn, 'term', factors).map(([, pointer]) => narrowLimbs(layout, pointer))
  const sums = range(layout.limbs).map((i) =>
    operands.reduce((sum, limbs, t) => addMultiple(sum, limbs[i], factors[t]), ZERO),
  )
  const top = layout.limbs - 1
  let multiple = sums.map(() => ZERO)
  if (tighten) {
    sums[top] = hold(fn, sums[top])
    multiple = modulusTerms(
      layout,
      hold(fn, negatedQuotient(layout, sums[top], layout.belowTop(sums[0].max))),
    )
  }
  const columns = new Columns(fn, layout.bits)
  for (const [i, sum] of sums.entries()) {
    columns.add(sum, multiple[i])
    storeLimb(fn, out, i, i < top ? columns.nextBalanced() : columns.rest())
  }
}

/** (out, …wide terms, …narrow terms): limb by limb. A narrow term is times R, so it joins the upper half. */
export function emitWideSum(
  fn: FunctionBuilder,
  layout: Layout,
  wideFactors: readonly bigint[],
  narrowFactors: readonly bigint[],
): void {
  const out = fn.parameter('out').get
  const wide = parameters(fn, 'wide', wideFactors)
  const narrow = parameters(fn, 'narrow', narrowFactors)
  for (let first = 0; first < 2 * layout.limbs; first += 2) {
    const offset = first * WIDE_LIMB_BYTES
    const loads = wide.map(([factor, pointer]): Term => [factor, access('v128.load', pointer, offset)])
    const narrowIndex = first - layout.limbs
    for (const [factor, pointer] of narrowIndex >= -1 ? narrow : []) {
      const straddling = op(
        'i64x2.replace_lane 1',
        op('v128.const i64x2 0 0'),
        access('i64.load32_s', pointer, 0),
      )
      loads.push([
        factor,
        narrowIndex < 0 ? straddling : access('v128.load32x2_s', pointer, narrowIndex * LIMB_BYTES),
      ])
    }
    fn.emit(access('v128.store', out, offset, combine(fn, 'i64x2', loads)))
  }
}
