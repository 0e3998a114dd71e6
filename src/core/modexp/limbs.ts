import { readWords, scratch, WORD_BYTES, writeWords } from '../integers.js'

// Conversions between integers and the limbs of the MODEXP kernel.

/** `value` as this many words. Bytes must fit, and a bigint is cut to its lowest words. */
function staged(value: bigint | Uint8Array, words: number): DataView {
  const { bytes, view } = scratch(words)
  if (typeof value === 'bigint') writeWords(view, 0, words, value)
  else {
    const start = WORD_BYTES * words - value.length
    for (let i = 0; i < start; i++) bytes[i] = 0
    bytes.set(value, start)
  }
  return view
}

function toShortLimbs(
  memory: Int32Array,
  at: number,
  count: number,
  bits: number,
  value: bigint | Uint8Array,
): void {
  const words = Math.ceil((count * bits) / 64)
  const view = staged(value, words)
  const mask = (1 << bits) - 1
  for (let i = 0; i < count; i++) {
    const offset = WORD_BYTES * words - 4 * (((i * bits) >> 5) + 1)
    const shift = (i * bits) & 31
    const above = shift + bits > 32 ? view.getInt32(offset - 4) << (32 - shift) : 0
    memory[at + i] = ((view.getInt32(offset) >>> shift) | above) & mask
  }
}

function fromShortLimbs(memory: Int32Array, at: number, count: number, bits: number): bigint {
  const words = Math.ceil((count * bits) / 64)
  const { view } = scratch(words)
  view.setBigUint64(0, 0n)
  let offset = WORD_BYTES * words - 4
  let pending = 0
  for (let i = 0, filled = 0; i < count; i++) {
    pending |= memory[at + i] << filled
    filled += bits
    if (filled >= 32) {
      view.setInt32(offset, pending)
      offset -= 4
      filled -= 32
      pending = memory[at + i] >>> (bits - filled)
    }
  }
  if (offset >= 0) view.setInt32(offset, pending)
  return readWords(view, 0, words)
}

/** Writes `value` modulo 2^(count·bits) as limbs from `address` on. One of over 32 bits takes 64, and has an even number. */
export function toLimbs(
  memory: Int32Array,
  address: number,
  count: number,
  bits: number,
  value: bigint | Uint8Array,
): void {
  const at = address >> 2
  if (bits < 32) {
    toShortLimbs(memory, at, count, bits, value)
    return
  }
  const half = bits >> 1
  toShortLimbs(memory, at, 2 * count, half, value)
  for (let i = at; i < at + 2 * count; i += 2) {
    memory[i] |= memory[i + 1] << half
    memory[i + 1] >>>= 32 - half
  }
}

/** The limbs are spoilt afterwards. */
export function fromLimbs(memory: Int32Array, address: number, count: number, bits: number): bigint {
  const at = address >> 2
  if (bits < 32) return fromShortLimbs(memory, at, count, bits)
  const half = bits >> 1
  for (let i = at; i < at + 2 * count; i += 2) {
    memory[i + 1] = (memory[i + 1] << (32 - half)) | (memory[i] >>> half)
    memory[i] &= (1 << half) - 1
  }
  return fromShortLimbs(memory, at, 2 * count, half)
}
