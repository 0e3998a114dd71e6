import { bitLength, invertMod } from '../../core/integers.js'
import { type Code, call, i32, i64, op } from '../wasm/code.js'
import type { FunctionBuilder, Variable } from '../wasm/function-builder.js'
import { add, balancedLowBits, exact, hold, mul, type Word, within, ZERO } from '../wasm/word.js'
import { type Bound, isWithin, type Layout } from './layout.js'
import { Columns, modulusTerms, narrowLimbs, storeLimb } from './limbs.js'
import type { Routines } from './routines.js'

// Bernstein and Yang's safegcd (eprint 2019/266) in variable time. It starts from (f, g) = (p, a) and
// (d, e) = (0, 1), keeps f = d·a and g = e·a modulo p, and ends at g = 0 and f = ±1.

/** A row of the matrix that takes (f, g) to 2^bits times their next values. Its magnitudes sum to at most 2^bits. */
type Row = readonly [Word, Word]

/** A limb's worth of division steps, on the low bits alone. */
function divisionSteps(fn: FunctionBuilder, bits: number, delta: Variable, lowF: Code, lowG: Code): Row[] {
  const [f, g, u, v, q, r, remaining] = [lowF, lowG, i64(1), i64(0), i64(0), i64(1), i64(bits)].map((start) =>
    fn.variable('i64', start),
  )
  const update = (target: Variable, name: string, operand: Code): void =>
    target.set(op(name, target.get, operand))
  const negated = (value: Code): Code => op('i64.sub', i64(0), value)
  const least = (a: Code, b: Code): Code => op('select', a, b, op('i64.lt_s', a, b))

  fn.loop((exitIf) => {
    const zeros = fn.hold('i64', op('i64.ctz', op('i64.or', g.get, op('i64.shl', i64(1), remaining.get))))
    update(g, 'i64.shr_s', zeros)
    update(u, 'i64.shl', zeros)
    update(v, 'i64.shl', zeros)
    update(delta, 'i64.add', zeros)
    update(remaining, 'i64.sub', zeros)
    exitIf(op('i64.eqz', remaining.get))

    fn.when(op('i64.gt_s', delta.get, i64(0)), () => {
      delta.set(negated(delta.get))
      for (const [upper, lower] of [
        [f, g],
        [u, q],
        [v, r],
      ]) {
        const old = fn.hold('i64', upper.get)
        upper.set(lower.get)
        lower.set(negated(old))
      }
    })

    // The next 1 - delta steps cannot swap, so they are done at once: f(f² - 2) is -1/f modulo 2^6.
    const count = least(fn.hold('i64', least(op('i64.sub', i64(1), delta.get), remaining.get)), i64(6))
    const mask = op('i64.sub', op('i64.shl', i64(1), count), i64(1))
    const quotient = op(
      'i64.mul',
      op('i64.mul', f.get, g.get),
      op('i64.sub', op('i64.mul', f.get, f.get), i64(2)),
    )
    const multiple = fn.hold('i64', op('i64.and', quotient, mask))
    for (const [upper, lower] of [
      [f, g],
      [u, q],
      [v, r],
    ])
      update(lower, 'i64.add', op('i64.mul', multiple, upper.get))
  })

  const entry = (variable: Variable): Word => within(variable.get, 1n << BigInt(bits))
  return [
    [entry(u), entry(v)],
    [entry(q), entry(r)],
  ]
}

/** (x, y) ← matrix · (x, y) / 2^bits. The division is exact, or made so by a multiple of p where `modular`. */
function applyMatrix(
  fn: FunctionBuilder,
  layout: Layout,
  matrix: Row[],
  pointers: Code[],
  bound: Bound,
  modular: boolean,
): void {
  const { bits, limbs, modulus } = layout
  const [x, y] = pointers.map((pointer) => narrowLimbs(layout, pointer, bound))
  const rows = matrix.map((row) => ({ row, columns: new Columns(fn, bits), multiple: x.map(() => ZERO) }))
  for (let i = 0; i < limbs; i++) {
    const [xi, yi] = [hold(fn, x[i]), hold(fn, y[i])]
    for (const [index, state] of rows.entries()) {
      const { row, columns } = state
      columns.add(add(mul(row[0], xi), mul(row[1], yi)))
      if (modular && i === 0) {
        const factor = balancedLowBits(columns.peek(), bits, -invertMod(modulus, layout.weight(1)))
        state.multiple = modulusTerms(layout, hold(fn, factor))
      }
      const limb = columns.add(state.multiple[i]).nextUnsigned()
      if (i > 0) storeLimb(fn, pointers[index], i - 1, limb)
      if (i === limbs - 1) storeLimb(fn, pointers[index], i, columns.rest())
    }
  }
}

/** (out, a): the inverse in Montgomery form, or zero for zero. */
export function emitInversion(fn: FunctionBuilder, routines: Routines): void {
  const { layout } = routines
  const { modulus, radix, bits } = layout
  // Theorem 11.2 limits the steps. No round lets f or g grow, and each adds at most p/2 to d and e.
  const rounds = Math.ceil((49 * bitLength(layout.stored.value) + 80) / 17 / bits)
  const bound: Bound = { limb: layout.weight(1), value: (BigInt(rounds) * modulus) / 2n + 1n }
  if (
    !isWithin(bound, layout.operand) ||
    !isWithin(layout.reduced(bound.value * (modulus / 2n)), layout.stored)
  ) {
    throw new Error('the Bézout coefficients may outgrow the limbs')
  }

  const out = fn.parameter('out').get
  const a = fn.parameter('a').get
  const constant = (value: bigint): Code => i32(routines.constant(value))
  const copy = (target: Code, source: Code): void => fn.emit(call(routines.plainSum([1n]), target, source))
  fn.when(call(routines.zeroTest(), a), () => {
    copy(out, constant(0n))
    fn.emit(op('return'))
  })

  const base = routines.scratch(4 * layout.bytes)
  const [f, g, d, e] = [constant(modulus), a, constant(0n), constant(1n)].map((start, i) => {
    const pointer = i32(base + i * layout.bytes)
    copy(pointer, start)
    return pointer
  })
  const delta = fn.variable('i64', i64(1))
  const limbsOf = (pointer: Code): Code[] => narrowLimbs(layout, pointer, bound).map(exact)
  fn.loop((exitIf) => {
    const matrix = divisionSteps(fn, bits, delta, limbsOf(f)[0], limbsOf(g)[0])
    applyMatrix(fn, layout, matrix, [f, g], bound, false)
    applyMatrix(fn, layout, matrix, [d, e], bound, true)
    fn.when(op('i64.eqz', limbsOf(g)[0]), () =>
      exitIf(
        op(
          'i64.eqz',
          limbsOf(g).reduce((x, y) => op('i64.or', x, y)),
        ),
      ),
    )
  })

  // d·f = 1/(aR), and a Montgomery product with R³ makes that R/a.
  const cube = layout.toMontgomery(radix * radix)
  const signedCube = op('select', constant(cube), constant(-cube), op('i64.eq', limbsOf(f)[0], i64(1)))
  fn.emit(call(routines.product(false), out, d, signedCube))
}
