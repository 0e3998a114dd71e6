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

/** The mixing function G, on the words that begin at the given entries. */
function mix(
  v: Int32Array,
  a: number,
  b: number,
  c: number,
  d: number,
  m: Int32Array,
  x: number,
  y: number,
): void {
  let aLow = v[a]
  let aHigh = v[a + 1]
  let bLow = v[b]
  let bHigh = v[b + 1]
  let cLow = v[c]
  let cHigh = v[c + 1]
  let dLow = v[d]
  let dHigh = v[d + 1]
  for (let step = 0; step < 2; step++) {
    const word = step === 0 ? x : y
    const partial = (aLow + m[word]) | 0
    aHigh = (aHigh + m[word + 1] + bHigh + carry(aLow, m[word], partial)) | 0
    aLow = (partial + bLow) | 0
    aHigh = (aHigh + carry(partial, bLow, aLow)) | 0

    // Rotates d ^ a right by 32, then by 16.
    let low = dLow ^ aLow
    let high = dHigh ^ aHigh
    dLow = step === 0 ? high : (low >>> 16) | (high << 16)
    dHigh = step === 0 ? low : (high >>> 16) | (low << 16)

    const sum = (cLow + dLow) | 0
    cHigh = (cHigh + dHigh + carry(cLow, dLow, sum)) | 0
    cLow = sum

    // Rotates b ^ c right by 24, then by 63.
    low = bLow ^ cLow
    high = bHigh ^ cHigh
    bLow = step === 0 ? (low >>> 24) | (high << 8) : (low << 1) | (high >>> 31)
    bHigh = step === 0 ? (high >>> 24) | (low << 8) : (high << 1) | (low >>> 31)
  }
  v[a] = aLow
  v[a + 1] = aHigh
  v[b] = bLow
  v[b + 1] = bHigh
  v[c] = cLow
  v[c + 1] = cHigh
  v[d] = dLow
  v[d + 1] = dHigh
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
