import { abs } from '../../core/integers.js'
import { access, type Code, i32, i64, op, range } from '../wasm/code.js'
import type { FunctionBuilder } from '../wasm/function-builder.js'
import { add, addMultiple, hold, type Word, within, ZERO } from '../wasm/word.js'
import { type Layout, LIMB_BYTES } from './layout.js'
import { Columns, loadLimbs, modulusTerms, storeCarried } from './limbs.js'
import { negatedQuotient } from './quotient.js'

type Term = readonly [factor: bigint, value: Code]

const ONE_LIMB = { type: 'i64', lanes: 'i64', zero: i64(0), count: i64 } as const
const TWO_LIMBS = { type: 'v128', lanes: 'i64x2', zero: op('v128.const i64x2 0 0'), count: i32 } as const
type Width = typeof ONE_LIMB | typeof TWO_LIMBS

function parameters(fn: FunctionBuilder, prefix: string, factors: readonly bigint[]): Term[] {
  return factors.map((factor, i) => [factor, fn.parameter(`${prefix}${i}`).get])
}

/** The sum of factor · value by Horner's rule over the factors' bits: vector products are slow, shifts are not. */
function combine(fn: FunctionBuilder, { type, lanes, zero, count }: Width, terms: readonly Term[]): Code {
  const shift = (value: Code, bits: number): Code =>
    bits === 0 ? value : op(`${lanes}.shl`, value, count(bits))
  const held = terms.map(([factor, value]): Term => {
    const usedOnce = (abs(factor) & (abs(factor) - 1n)) === 0n
    return [factor, usedOnce ? value : fn.hold(type, value)]
  })
  let sum: Code | undefined
  let sumBit = 0
  for (let bit = 63; bit >= 0; bit--) {
    for (const [factor, value] of held) {
      if (((abs(factor) >> BigInt(bit)) & 1n) === 0n) continue
      if (sum === undefined && factor > 0n) sum = value
      else sum = op(`${lanes}.${factor > 0n ? 'add' : 'sub'}`, sum ? shift(sum, sumBit - bit) : zero, value)
      sumBit = bit
    }
  }
  return shift(sum ?? zero, sumBit)
}

/**
 * (out, …unreduced terms, …reduced terms): limb by limb and without carries, so the caller proves the result's bound.
 * The result is unreduced if any term is. A reduced term is then times R.
 */
export function emitSum(
  fn: FunctionBuilder,
  layout: Layout,
  reducedFactors: readonly bigint[],
  unreducedFactors: readonly bigint[],
): void {
  const out = fn.parameter('out').get
  const unreduced = parameters(fn, 'unreduced', unreducedFactors)
  const reduced = parameters(fn, 'reduced', reducedFactors)
  const reducedStart = unreduced.length > 0 ? layout.radixColumn : 0
  const end = unreduced.length > 0 ? 2 * layout.limbs : layout.limbs
  for (let limb = 0; limb < end; ) {
    const isAlone = limb + 1 === end || (limb + 1 === layout.limbs && reduced.length > 0)
    const width = isAlone ? ONE_LIMB : TWO_LIMBS
    const loads = (terms: Term[], index: number): Term[] =>
      index < 0 || (terms === reduced && index >= layout.limbs)
        ? []
        : terms.map(([factor, pointer]) => [
            factor,
            access(`${width.type}.load`, pointer, index * LIMB_BYTES),
          ])
    const sum = combine(fn, width, [...loads(unreduced, limb), ...loads(reduced, limb - reducedStart)])
    fn.emit(access(`${width.type}.store`, out, limb * LIMB_BYTES, sum))
    limb += isAlone ? 1 : 2
  }
}

/** What each limb of a sum is made of, before any carry. */
function limbTerms(layout: Layout, terms: readonly Term[]): Word[][] {
  const operands = terms.map(([, pointer]) => loadLimbs(layout, pointer, layout.operand))
  return range(layout.limbs).map((i) => operands.map((limbs, t) => addMultiple(ZERO, limbs[i], terms[t][0])))
}

const total = (terms: readonly Word[]): Word => terms.reduce(add)

/** (out, …terms): every limb hands its excess to the next at once, which leaves it nearly balanced. */
export function emitCarriedSum(fn: FunctionBuilder, layout: Layout, factors: readonly bigint[]): void {
  const { bits, limbs } = layout
  const out = fn.parameter('out').get
  const terms = parameters(fn, 'term', factors)
  const columns = new Columns(fn, bits)
  if (!layout.isBalanced) {
    storeCarried(fn, layout, columns, out, limbTerms(layout, terms))
    return
  }
  const sums = limbTerms(layout, terms).map(total)
  const half = layout.weight(1) / 2n
  const largestCarry = (sums[0].max + half) / layout.weight(1) + 1n
  if (half + largestCarry > layout.carriedLimb) throw new Error('a carry may overflow a limb')

  // x86 has no signed shift of 64-bit lanes, so an offset keeps every carry positive.
  const splat = (value: bigint): Code => fn.hold('v128', op('i64x2.splat', i64(value)))
  const [raise, mask, lower] = [
    half + largestCarry * layout.weight(1),
    layout.weight(1) - 1n,
    half + largestCarry,
  ].map(splat)
  let carries = splat(largestCarry)
  let limb = 0
  for (; limb + 2 < limbs; limb += 2) {
    const loads = terms.map(
      ([factor, pointer]): Term => [factor, access('v128.load', pointer, limb * LIMB_BYTES)],
    )
    const raised = fn.hold('v128', op('i64x2.add', combine(fn, TWO_LIMBS, loads), raise))
    const previous = carries
    carries = fn.hold('v128', op('i64x2.shr_u', raised, i32(bits)))
    const incoming = op(
      `i8x16.shuffle ${range(16)
        .map((byte) => byte + 8)
        .join(' ')}`,
      previous,
      carries,
    )
    const kept = op('i64x2.sub', op('v128.and', raised, mask), lower)
    fn.emit(access('v128.store', out, limb * LIMB_BYTES, op('i64x2.add', kept, incoming)))
  }
  const carry = within(op('i64.sub', op('i64x2.extract_lane 1', carries), i64(largestCarry)), largestCarry)
  storeCarried(
    fn,
    layout,
    columns,
    out,
    sums.slice(limb).map((sum, i) => (i === 0 ? [sum, carry] : [sum])),
  )
}

/** (out, …terms): less the nearest multiple of p, in balanced limbs. */
export function emitTightSum(fn: FunctionBuilder, layout: Layout, factors: readonly bigint[]): void {
  const out = fn.parameter('out').get
  const terms = limbTerms(layout, parameters(fn, 'term', factors))
  const top = hold(fn, total(terms.pop() as Word[]))
  const multiple = modulusTerms(
    layout,
    hold(fn, negatedQuotient(layout, top, layout.belowTop(total(terms[0]).max))),
  )
  const columns = [...terms, [top]].map((column, i) => [...column, multiple[i]])
  storeCarried(fn, layout, new Columns(fn, layout.bits), out, columns)
}
