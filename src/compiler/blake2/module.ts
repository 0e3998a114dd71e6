import {
  BLOCK_BYTES,
  COUNTER_BYTES,
  IV,
  messageSchedule,
  SCHEDULE_ROUNDS,
  STATE_BYTES,
} from '../../core/blake2/constants.js'
import { access, type Code, i32, i64, op, range } from '../wasm/code.js'
import type { FunctionBuilder, Variable } from '../wasm/function-builder.js'
import { ModuleBuilder } from '../wasm/module-builder.js'

// BLAKE2b on vectors of two words, so that a row of the 4 × 4 work matrix is two vectors.

const VECTOR_BYTES = 16

// The memory. The caller writes the operands at address 0, and reads the new state from there.
const STATE = 0
const MESSAGE = STATE + STATE_BYTES
const COUNTER = MESSAGE + BLOCK_BYTES
const MATRIX = COUNTER + COUNTER_BYTES
/** The message once for each round of the schedule, in the order in which that round adds it. */
const SCHEDULED = MATRIX + 2 * STATE_BYTES
const SCHEDULED_END = SCHEDULED + SCHEDULE_ROUNDS * BLOCK_BYTES
/** For each word of SCHEDULED, a byte with its address in the message. */
const SOURCES = SCHEDULED_END

const load = (address: number, pointer = i32(0)): Code => access('v128.load', pointer, address)
const store = (address: number, value: Code): Code => access('v128.store', i32(0), address, value)
const xor = (a: Code, b: Code): Code => op('v128.xor', a, b)
const add = (a: Code, b: Code): Code => op('i64x2.add', a, b)
const shuffle = (lanes: number[], a: Code, b: Code): Code => op(`i8x16.shuffle ${lanes.join(' ')}`, a, b)

function rotateRight(fn: FunctionBuilder, value: Code, bits: number): Code {
  const x = fn.hold('v128', value)
  if (bits === 63) return op('v128.or', add(x, x), op('i64x2.shr_u', x, i32(63)))
  const lanes = range(VECTOR_BYTES).map((i) => (i & 8) | ((i + bits / 8) & 7))
  return shuffle(lanes, x, x)
}

/** G on all four columns. The eight message words that they take lie `offset` bytes after `pointer`. */
function mixColumns(fn: FunctionBuilder, [a, b, c, d]: Variable[][], pointer: Code, offset: number): void {
  for (const [step, first, second] of [
    [0, 32, 24],
    [1, 16, 63],
  ]) {
    for (const i of range(2)) {
      a[i].set(add(add(a[i].get, load(offset + VECTOR_BYTES * (2 * step + i), pointer)), b[i].get))
      d[i].set(rotateRight(fn, xor(d[i].get, a[i].get), first))
      c[i].set(add(c[i].get, d[i].get))
      b[i].set(rotateRight(fn, xor(b[i].get, c[i].get), second))
    }
  }
}

/** Moves every word of a row `words` places toward the front, around the ends. */
function rotateRow(fn: FunctionBuilder, row: Variable[], words: number): void {
  const [front, back] = (words < 2 ? row : row.toReversed()).map((half) => fn.hold('v128', half.get))
  const straddle = range(VECTOR_BYTES).map((i) => i + 8)
  row[0].set(words % 2 === 0 ? front : shuffle(straddle, front, back))
  row[1].set(words % 2 === 0 ? back : shuffle(straddle, back, front))
}

/** Turns diagonals into columns. Row b stays in place, since it is the last to be ready and the first needed. */
const DIAGONAL_SHIFTS = [3, 0, 1, 2]

function sources(): Uint8Array {
  const columns = [0, 1, 2, 3]
  const diagonals = columns.map((lane) => 4 + ((lane + DIAGONAL_SHIFTS[0]) % 4))
  const order = [columns, diagonals].flatMap((mixes) =>
    [0, 1].flatMap((step) => mixes.map((g) => 2 * g + step)),
  )
  return Uint8Array.from(messageSchedule().flatMap((row) => order.map((i) => MESSAGE + 8 * row[i])))
}

function emitBegin(fn: FunctionBuilder): void {
  const flag = op(
    'i64x2.replace_lane 0',
    op('v128.const i64x2 0 0'),
    op('i64.sub', i64(0), op('i64.extend_i32_u', fn.parameter('isFinal').get)),
  )
  const iv = range(4).map((i) => op(`v128.const i64x2 ${IV[2 * i]} ${IV[2 * i + 1]}`))
  const state = range(4).map((i) => load(STATE + VECTOR_BYTES * i))
  const matrix = [...state, iv[0], iv[1], xor(iv[2], load(COUNTER)), xor(iv[3], flag)]
  for (const [i, vector] of matrix.entries()) fn.emit(store(MATRIX + VECTOR_BYTES * i, vector))

  const word = fn.variable('i32', i32(0))
  fn.loop((exitIf) => {
    const target = fn.hold('i32', op('i32.shl', word.get, i32(3)))
    for (const i of range(4)) {
      const value = op('i64.load', access('i32.load8_u', word.get, SOURCES + i))
      fn.emit(access('i64.store', target, SCHEDULED + 8 * i, value))
    }
    word.set(op('i32.add', word.get, i32(4)))
    exitIf(op('i32.eq', word.get, i32(16 * SCHEDULE_ROUNDS)))
  })
}

function emitRounds(fn: FunctionBuilder): void {
  const count = fn.parameter('count')
  const vectors = range(8).map((i) => fn.variable('v128', load(MATRIX + VECTOR_BYTES * i)))
  const rows = range(4).map((i) => vectors.slice(2 * i, 2 * i + 2))
  const message = fn.variable('i32', i32(SCHEDULED))
  fn.loop((exitIf) => {
    mixColumns(fn, rows, message.get, 0)
    for (const [i, row] of rows.entries()) rotateRow(fn, row, DIAGONAL_SHIFTS[i])
    mixColumns(fn, rows, message.get, BLOCK_BYTES / 2)
    for (const [i, row] of rows.entries()) rotateRow(fn, row, (4 - DIAGONAL_SHIFTS[i]) % 4)
    message.set(op('i32.add', message.get, i32(BLOCK_BYTES)))
    message.set(op('select', i32(SCHEDULED), message.get, op('i32.eq', message.get, i32(SCHEDULED_END))))
    count.set(op('i32.sub', count.get, i32(1)))
    exitIf(op('i32.eqz', count.get))
  })
  for (const [i, vector] of vectors.entries()) fn.emit(store(MATRIX + VECTOR_BYTES * i, vector.get))
}

function emitFinish(fn: FunctionBuilder): void {
  for (let at = 0; at < STATE_BYTES; at += VECTOR_BYTES) {
    fn.emit(store(STATE + at, xor(load(STATE + at), xor(load(MATRIX + at), load(MATRIX + STATE_BYTES + at)))))
  }
}

/** The compression function in three steps. src/core/blake2/compress.ts is the caller. */
export function buildBlake2(): ModuleBuilder {
  const module = new ModuleBuilder()
  module.data(SOURCES, sources())
  module.export('begin', emitBegin)
  module.export('rounds', emitRounds)
  module.export('finish', emitFinish)
  return module
}
