import { Layout } from '../../src/compiler/field/layout.js'
import { Routines } from '../../src/compiler/field/routines.js'
import { access, type Code, call, i32, i64, op, range } from '../../src/compiler/wasm/code.js'
import type { FunctionBuilder } from '../../src/compiler/wasm/function-builder.js'
import type { ModuleBuilder } from '../../src/compiler/wasm/module-builder.js'
import { bitLength, centred, invertMod, mod } from '../../src/core/integers.js'

// Ways to compute two independent Montgomery products. The vector forms get their best case: operands that
// already lie side by side in their own limbs, so nothing is spent on pairing or converting them.

export const [OUT, A, B] = [16384, 20480, 24576]
const CONSTANTS = 8192
const PARKING = 12288
/** Independent sums in a column, to hide the latency of a floating-point addition. */
const CHAINS = 4

export interface Form {
  readonly name: string
  readonly bits: number
  readonly limbs: number
  readonly balanced: boolean
  readonly cell: 'i32' | 'i64' | 'f64'
  /** Of a limb of one of the two values, from the start of the operand. */
  offset(limb: number, lane: number): number
  emit(fn: FunctionBuilder, module: ModuleBuilder): void
}

export function digits(
  value: bigint,
  { bits, limbs, balanced }: Pick<Form, 'bits' | 'limbs' | 'balanced'>,
): bigint[] {
  let rest = value
  return range(limbs).map(() => {
    const digit = balanced ? BigInt.asIntN(bits, rest) : BigInt.asUintN(bits, rest)
    rest = (rest - digit) >> BigInt(bits)
    return digit
  })
}

const sideBySide =
  (cellBytes: number) =>
  (limb: number, lane: number): number =>
    16 * limb + cellBytes * lane
const load = (address: number, limb: number): Code => access('v128.load', i32(0), address + 16 * limb)
const store = (address: number, limb: number, value: Code): Code =>
  access('v128.store', i32(0), address + 16 * limb, value)
const negatedInverse = (modulus: bigint, bits: number): bigint =>
  mod(-invertMod(modulus, 1n << BigInt(bits)), 1n << BigInt(bits))

/** Vector constants come from memory, since V8 takes three instructions to make one. */
function constantPool(module: ModuleBuilder): (lanes: ArrayBufferView) => Code {
  let count = 0
  return (lanes) => {
    module.data(CONSTANTS + 16 * count, new Uint8Array(lanes.buffer))
    return load(CONSTANTS, count++)
  }
}

const floats = (value: bigint | number): Float64Array => new Float64Array(2).fill(Number(value))
const integers = (value: bigint): BigInt64Array => new BigInt64Array(2).fill(value)

interface LaneArithmetic {
  readonly add: string
  /** sum + a·b, where the sum may be empty. */
  mulAdd(a: Code, b: Code, sum?: Code): Code
  split(sum: Code): { low: Code; carry: Code }
  constant(value: bigint): Code
}

/** The kernels' own method, product scanning with folding, in both lanes. */
function scan(
  fn: FunctionBuilder,
  modulus: bigint,
  form: Pick<Form, 'bits' | 'limbs' | 'balanced'>,
  lanes: LaneArithmetic,
): void {
  const { bits, limbs, balanced } = form
  const limbInverse = (balanced ? centred : mod)(invertMod(1n << BigInt(bits), modulus), modulus)
  const [folding, prime] = [limbInverse, modulus].map((value) => digits(value, form).map(lanes.constant))
  const inverse = lanes.constant(digits(negatedInverse(modulus, bits), form)[0])
  const b = range(limbs).map((j) => fn.hold('v128', load(B, j)))
  const terms = range(2 * limbs).map((k) =>
    range(limbs).flatMap((i) => (b[k - i] ? [[load(A, i), b[k - i]]] : [])),
  )
  let carry: Code | undefined
  for (const [k, column] of terms.entries()) {
    const partials: Code[] = []
    for (const [i, [x, y]] of column.entries())
      partials[i % CHAINS] = fn.hold('v128', lanes.mulAdd(x, y, partials[i % CHAINS]))
    let sum = fn.hold(
      'v128',
      [...partials, ...(carry ? [carry] : [])].reduce((total, part) => op(lanes.add, total, part)),
    )
    if (k === limbs - 1) {
      const m = fn.hold('v128', lanes.split(fn.hold('v128', lanes.mulAdd(lanes.split(sum).low, inverse))).low)
      sum = fn.hold('v128', lanes.mulAdd(m, prime[0], sum))
      for (let j = 1; j < limbs; j++) terms[k + j].push([prime[j], m])
    }
    const parts = lanes.split(sum)
    const low = fn.hold('v128', parts.low)
    carry = parts.carry
    if (k < limbs - 1) for (const [j, factor] of folding.entries()) terms[k + 1 + j].push([factor, low])
    fn.emit(k < limbs ? store(PARKING, k, low) : store(OUT, k - limbs, low))
  }
}

function scalar(modulus: bigint): Form {
  const layout = new Layout(modulus)
  const { bits, limbs, bytes } = layout
  return {
    name: `The kernels: i64, ${limbs} × ${bits}`,
    bits,
    limbs,
    balanced: true,
    cell: 'i64',
    offset: (limb, lane) => lane * bytes + 8 * limb,
    emit(fn, module) {
      const product = new Routines(layout, module).product()
      for (const lane of [0, 1])
        fn.emit(call(product, ...[OUT, A, B].map((address) => i32(address + lane * bytes))))
    },
  }
}

function extendingProducts(modulus: bigint): Form {
  const form =
    bitLength(modulus) > 256
      ? { bits: 28, limbs: 14, balanced: false }
      : { bits: 29, limbs: 9, balanced: false }
  return {
    name: `i64x2.extmul, ${form.limbs} × ${form.bits}`,
    ...form,
    cell: 'i32',
    offset: sideBySide(4),
    emit(fn, module) {
      const pool = constantPool(module)
      const mask = pool(integers((1n << BigInt(form.bits)) - 1n))
      scan(fn, modulus, form, {
        add: 'i64x2.add',
        mulAdd(a, b, sum) {
          const product = op('i64x2.extmul_low_i32x4_u', a, b)
          return sum ? op('i64x2.add', sum, product) : product
        },
        split(sum) {
          const masked = fn.hold('v128', op('v128.and', sum, mask))
          const low = op('i8x16.shuffle 0 1 2 3 8 9 10 11 0 1 2 3 8 9 10 11', masked, masked)
          return { low, carry: op('i64x2.shr_u', sum, i32(form.bits)) }
        },
        constant: (value) => pool(new Uint32Array(4).fill(Number(value))),
      })
    },
  }
}

/** Limbs so short that every sum is exact, whether or not the multiply-add is fused. */
function shortFloats(modulus: bigint, relaxed: boolean): Form {
  const form = { bits: 24, limbs: Math.ceil((bitLength(modulus) + 3) / 24), balanced: true }
  return {
    name: `f64x2${relaxed ? ' with relaxed FMA' : ''}, ${form.limbs} × ${form.bits}`,
    ...form,
    cell: 'f64',
    offset: sideBySide(8),
    emit(fn, module) {
      const pool = constantPool(module)
      const [rounding, scale] = [3 * 2 ** (51 + form.bits), 2 ** -form.bits].map((value) =>
        pool(floats(value)),
      )
      scan(fn, modulus, form, {
        add: 'f64x2.add',
        mulAdd(a, b, sum) {
          if (!sum) return op('f64x2.mul', a, b)
          return relaxed ? op('f64x2.relaxed_madd', a, b, sum) : op('f64x2.add', sum, op('f64x2.mul', a, b))
        },
        split(sum) {
          const high = fn.hold('v128', op('f64x2.sub', op('f64x2.add', sum, rounding), rounding))
          return { low: op('f64x2.sub', sum, high), carry: op('f64x2.mul', high, scale) }
        },
        constant: (value) => pool(floats(value)),
      })
    },
  }
}

/** Emmart, Zheng and Weems: two fused multiply-adds give both halves of a product, which are summed as integers. */
function longFloats(modulus: bigint): Form {
  const form = { bits: 51, limbs: Math.ceil(bitLength(modulus) / 51), balanced: false }
  const { bits, limbs } = form
  const bitsOf = (value: number): bigint => new BigInt64Array(floats(value).buffer)[0]
  return {
    name: `f64x2 with relaxed FMA, ${limbs} × ${bits}`,
    ...form,
    cell: 'f64',
    offset: sideBySide(8),
    emit(fn, module) {
      const pool = constantPool(module)
      const [highBias, lowBias, integerBias] = [2 ** 103, 3 * 2 ** 51, 2 ** 52]
      const [high, both, toFloat] = [highBias, highBias + lowBias, integerBias].map((value) =>
        pool(floats(value)),
      )
      const mask = pool(integers((1n << BigInt(bits)) - 1n))
      const lowLimb = (sum: Code): Code =>
        op('f64x2.sub', op('v128.or', op('v128.and', sum, mask), toFloat), toFloat)
      const prime = digits(modulus, form).map((limb) => pool(floats(limb)))
      const b = range(limbs).map((j) => fn.hold('v128', load(B, j)))
      const count = (k: number): bigint => BigInt(2 * Math.max(0, Math.min(k + 1, 2 * limbs - 1 - k)))
      const sums = range(2 * limbs).map((k) =>
        fn.variable(
          'v128',
          pool(integers(BigInt.asIntN(64, -count(k) * bitsOf(lowBias) - count(k - 1) * bitsOf(highBias)))),
        ),
      )
      const addTo = (k: number, value: Code): void => sums[k].set(op('i64x2.add', sums[k].get, value))
      function addRow(first: number, factor: Code, row: Code[]): void {
        const x = fn.hold('v128', factor)
        for (const [j, y] of row.entries()) {
          const upper = fn.hold('v128', op('f64x2.relaxed_madd', x, y, high))
          addTo(first + j, op('f64x2.relaxed_madd', x, y, op('f64x2.sub', both, upper)))
          addTo(first + j + 1, upper)
        }
      }
      for (const k of range(2 * limbs)) {
        if (k < limbs) {
          addRow(k, load(A, k), b)
          // The bias of the one low half that is still to come does not reach the low 51 bits.
          addRow(
            k,
            lowLimb(op('i64x2.mul', sums[k].get, op('i64x2.splat', i64(negatedInverse(modulus, bits))))),
            prime,
          )
        } else {
          fn.emit(store(OUT, k - limbs, lowLimb(sums[k].get)))
        }
        if (k + 1 < 2 * limbs) addTo(k + 1, op('i64x2.shr_s', sums[k].get, i32(bits)))
      }
    },
  }
}

export function forms(modulus: bigint): Form[] {
  return [
    scalar(modulus),
    extendingProducts(modulus),
    shortFloats(modulus, false),
    shortFloats(modulus, true),
    longFloats(modulus),
  ]
}
