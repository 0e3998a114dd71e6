import { BLOCK_BYTES, IV, messageSchedule, SCHEDULE_ROUNDS, STATE_BYTES } from './constants.js'

/** `operands` is state, message block and counter, end to end. Returns the new state. */
export type Compress = (rounds: number, operands: Uint8Array, isFinal: boolean) => Uint8Array

// A 64-bit word is two entries of an Int32Array, the low half first.
const STATE_HALVES = STATE_BYTES / 4
const BLOCK_HALVES = BLOCK_BYTES / 4

/** The carry out of the 32-bit addition a + b = sum. */
function carry(a: number, b: number, sum: number): number {
  return ((a & b) | ((a | b) & ~sum)) >>> 31
}

/** v[a] += v[b] + m[x] */
function addWithMessage(v: Int32Array, a: number, b: number, m: Int32Array, x: number): void {
  const partial = (v[a] + v[b]) | 0
  const low = (partial + m[x]) | 0
  v[a + 1] += v[b + 1] + m[x + 1] + carry(v[a], v[b], partial) + carry(partial, m[x], low)
  v[a] = low
}

/** v[c] += v[d] */
function add(v: Int32Array, c: number, d: number): void {
  const low = (v[c] + v[d]) | 0
  v[c + 1] += v[d + 1] + carry(v[c], v[d], low)
  v[c] = low
}

/** The mixing function G, on the words that begin at the given entries. */
function mix(v: Int32Array, a: number, b: number, c: number, d: number, m: Int32Array, x: number, y: number) {
  addWithMessage(v, a, b, m, x)
  const swapped = v[d] ^ v[a]
  v[d] = v[d + 1] ^ v[a + 1]
  v[d + 1] = swapped
  add(v, c, d)
  storeRotated(v, b, v[b] ^ v[c], v[b + 1] ^ v[c + 1], 24)
  addWithMessage(v, a, b, m, y)
  storeRotated(v, d, v[d] ^ v[a], v[d + 1] ^ v[a + 1], 16)
  add(v, c, d)
  // A rotation by 63 is a swap of the halves and a rotation by 31.
  storeRotated(v, b, v[b + 1] ^ v[c + 1], v[b] ^ v[c], 31)
}

function storeRotated(v: Int32Array, at: number, low: number, high: number, bits: number): void {
  v[at] = (low >>> bits) | (high << (32 - bits))
  v[at + 1] = (high >>> bits) | (low << (32 - bits))
}

/** The compression function in 32-bit arithmetic, for hosts without WebAssembly. */
export function portableCompress(): Compress {
  const schedule = messageSchedule().map((row) => Uint8Array.from(row, (word) => 2 * word))
  const iv = Int32Array.from(IV.flatMap((word) => [Number(word & 0xffffffffn), Number(word >> 32n)]))
  const h = new Int32Array(STATE_HALVES)
  const m = new Int32Array(BLOCK_HALVES)
  const v = new Int32Array(2 * STATE_HALVES)

  return (rounds, operands, isFinal) => {
    const half = (i: number): number =>
      operands[4 * i] | (operands[4 * i + 1] << 8) | (operands[4 * i + 2] << 16) | (operands[4 * i + 3] << 24)
    for (let i = 0; i < STATE_HALVES; i++) h[i] = half(i)
    for (let i = 0; i < BLOCK_HALVES; i++) m[i] = half(STATE_HALVES + i)
    v.set(h)
    v.set(iv, STATE_HALVES)
    // The counter goes into words 12 and 13, the flag into word 14.
    for (let i = 0; i < 4; i++) v[24 + i] ^= half(STATE_HALVES + BLOCK_HALVES + i)
    if (isFinal) for (let i = 28; i < 30; i++) v[i] = ~v[i]

    for (let round = 0; round < rounds; round++) {
      const s = schedule[round % SCHEDULE_ROUNDS]
      for (let i = 0; i < 8; i += 2) mix(v, i, 8 + i, 16 + i, 24 + i, m, s[i], s[i + 1])
      for (let i = 0; i < 8; i += 2) {
        mix(v, i, 8 + ((i + 2) & 7), 16 + ((i + 4) & 7), 24 + ((i + 6) & 7), m, s[8 + i], s[9 + i])
      }
    }

    const state = new Uint8Array(STATE_BYTES)
    for (let i = 0; i < STATE_HALVES; i++) h[i] ^= v[i] ^ v[STATE_HALVES + i]
    for (let i = 0; i < STATE_BYTES; i++) state[i] = h[i >> 2] >>> (8 * (i & 3))
    return state
  }
}
