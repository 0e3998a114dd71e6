import { encodedLength } from '../../core/kernel/kernel.js'
import { access, type Code, call, i32, i64, op, range } from '../wasm/code.js'
import type { FunctionBuilder } from '../wasm/function-builder.js'
import { exact, hold, literal, lowBits, shiftRight, type Word, within } from '../wasm/word.js'
import { isWithin, type Layout } from './layout.js'
import { Columns, loadLimbs, modulusTerms, storeLimb } from './limbs.js'
import type { Routines } from './routines.js'

/** The little-endian staging area is at address 0. */
const STAGING = i32(0)

/** Regroups a number from pieces of `from` bits into piece `index` of `to` bits, with higher bits left in. */
function regroup(pieces: readonly Code[], from: number, to: number, index: number): Code {
  const parts = pieces.flatMap((piece, i) => {
    const shift = i * from - index * to
    if (shift >= to || shift <= -from) return []
    return [shift >= 0 ? op('i64.shl', piece, i64(shift)) : op('i64.shr_u', piece, i64(-shift))]
  })
  return parts.reduce((code, part) => op('i64.or', code, part), i64(0))
}

function toUnsigned(
  fn: FunctionBuilder,
  layout: Layout,
  terms: (index: number) => Word[],
): { limbs: Word[]; sign: Word } {
  const columns = new Columns(fn, layout.bits)
  const limbs = range(layout.limbs).map((i) => columns.add(...terms(i)).nextUnsigned())
  return { limbs, sign: shiftRight(columns.rest(), 63) }
}

/** (out): converts the staged integer to Montgomery form, and returns whether it was below the modulus. */
export function emitDecode(fn: FunctionBuilder, routines: Routines): void {
  const { layout } = routines
  const length = encodedLength(layout.modulus)
  const staged = { limb: layout.weight(1), value: 1n << BigInt(8 * length) }
  if (
    !isWithin(staged, layout.operand) ||
    !isWithin(layout.reduced(staged.value * (layout.modulus / 2n)), layout.stored)
  ) {
    throw new Error('an encoded integer is too large for the limbs')
  }
  const out = fn.parameter('out').get
  const words = range(length / 8).map((i) => fn.hold('i64', access('i64.load', STAGING, 8 * i)))
  const limbs = range(layout.limbs).map((i) =>
    hold(fn, lowBits(within(regroup(words, 64, layout.bits, i), 1n << 64n), layout.bits)),
  )
  for (const [i, limb] of limbs.entries()) storeLimb(fn, out, i, limb)
  const { sign } = toUnsigned(fn, layout, (i) => [limbs[i], literal(-layout.modulusLimbs[i])])
  fn.emit(call(routines.product(), out, out, i32(routines.constant(layout.toMontgomery(layout.radix)))))
  fn.returns(op('i64.ne', exact(sign), i64(0)))
}

/** (a): stages the least residue of a. */
export function emitEncode(fn: FunctionBuilder, routines: Routines): void {
  const { layout } = routines
  const plain = layout.reduced(layout.stored.value)
  if (plain.value >= layout.modulus)
    throw new Error('one addition of the modulus may not make the value positive')
  const scratch = i32(routines.scratch(layout.bytes))
  fn.emit(call(routines.product(), scratch, fn.parameter('a').get, i32(routines.constant(1n))))
  const signed = loadLimbs(layout, scratch, plain).map((limb) => hold(fn, limb))
  const isNegative = hold(fn, lowBits(toUnsigned(fn, layout, (i) => [signed[i]]).sign, 1))
  const correction = modulusTerms(layout, isNegative)
  const limbs = toUnsigned(fn, layout, (i) => [signed[i], correction[i]]).limbs.map(
    (limb) => hold(fn, limb).code,
  )
  for (const i of range(encodedLength(layout.modulus) / 8)) {
    fn.emit(access('i64.store', STAGING, 8 * i, regroup(limbs, layout.bits, 64, i)))
  }
}
