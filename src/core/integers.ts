/** a modulo m, in [0, m) */
export function mod(a: bigint, m: bigint): bigint {
  const rest = a % m
  return rest < 0n ? rest + m : rest
}

/** a modulo m, in (-m/2, m/2] */
export function centred(a: bigint, m: bigint): bigint {
  const rest = mod(a, m)
  return rest > m >> 1n ? rest - m : rest
}

export function abs(a: bigint): bigint {
  return a < 0n ? -a : a
}

/** The value must not be negative. */
export function bitLength(a: bigint): number {
  return a === 0n ? 0 : a.toString(2).length
}

/** The inverse of a modulo m, to which it must be coprime, by Euclid's algorithm. Zero gives zero. */
export function invertMod(a: bigint, m: bigint): bigint {
  let rest = m
  let nextRest = mod(a, m)
  let factor = 0n
  let nextFactor = 1n
  while (nextRest !== 0n) {
    const quotient = rest / nextRest
    const newRest = rest - quotient * nextRest
    const newFactor = factor - quotient * nextFactor
    rest = nextRest
    nextRest = newRest
    factor = nextFactor
    nextFactor = newFactor
  }
  return mod(factor, m)
}

/** base^exponent modulo m, for deriving constants. */
export function raiseMod(base: bigint, exponent: bigint, m: bigint): bigint {
  let power = 1n
  for (const bit of exponent.toString(2)) power = (power * power * (bit === '1' ? base : 1n)) % m
  return power
}

export type ByteOrder = 'big' | 'little'

// Integers pass through big-endian 64-bit words in a shared buffer, which is two to three times as fast as hexadecimal text.

export const WORD_BYTES = 8
/** Shifting a word at a time takes quadratic time, so anything longer than this is cut in half first. */
const DIRECT_WORDS = 16
const SHARED_WORDS = 160

interface Scratch {
  readonly bytes: Uint8Array
  readonly view: DataView
}

let shared: Scratch | undefined

function allocate(words: number): Scratch {
  const bytes = new Uint8Array(WORD_BYTES * words)
  return { bytes, view: new DataView(bytes.buffer) }
}

export function scratch(words: number): Scratch {
  shared ??= allocate(SHARED_WORDS)
  return words <= SHARED_WORDS ? shared : allocate(words)
}

export function readWords(view: DataView, from: number, to: number): bigint {
  if (to - from > DIRECT_WORDS) {
    const middle = (from + to) >> 1
    return (readWords(view, from, middle) << BigInt(64 * (to - middle))) | readWords(view, middle, to)
  }
  let value = view.getBigUint64(WORD_BYTES * from)
  for (let i = from + 1; i < to; i++) value = (value << 64n) | view.getBigUint64(WORD_BYTES * i)
  return value
}

/** Writes the lowest words of `value`, in two's complement. */
export function writeWords(view: DataView, from: number, to: number, value: bigint): void {
  if (to - from > DIRECT_WORDS) {
    const middle = (from + to) >> 1
    const lowBits = 64 * (to - middle)
    writeWords(view, from, middle, value >> BigInt(lowBits))
    writeWords(view, middle, to, BigInt.asUintN(lowBits, value))
    return
  }
  for (let i = to - 1, rest = value; i >= from; i--, rest >>= 64n) view.setBigUint64(WORD_BYTES * i, rest)
}

/** Reads an unsigned integer of `length` bytes. */
export function readInteger(
  bytes: Uint8Array,
  offset = 0,
  length = bytes.length,
  order: ByteOrder = 'big',
): bigint {
  const words = Math.ceil(length / WORD_BYTES) || 1
  const { bytes: staged, view } = scratch(words)
  const start = WORD_BYTES * words - length
  view.setFloat64(0, 0)
  if (order === 'big') for (let i = 0; i < length; i++) staged[start + i] = bytes[offset + i]
  else for (let i = 0; i < length; i++) staged[start + i] = bytes[offset + length - 1 - i]
  return readWords(view, 0, words)
}

/** Writes an unsigned integer as `length` bytes. */
export function writeInteger(
  bytes: Uint8Array,
  offset: number,
  length: number,
  value: bigint,
  order: ByteOrder = 'big',
): void {
  const words = Math.ceil(length / WORD_BYTES)
  const { bytes: staged, view } = scratch(words)
  const start = WORD_BYTES * words - length
  writeWords(view, 0, words, value)
  if (order === 'big') for (let i = 0; i < length; i++) bytes[offset + i] = staged[start + i]
  else for (let i = 0; i < length; i++) bytes[offset + length - 1 - i] = staged[start + i]
}

/** An unsigned integer as new bytes: by default one big-endian 256-bit word. */
export function integerBytes(value: bigint, length = 32, order: ByteOrder = 'big'): Uint8Array {
  const bytes = new Uint8Array(length)
  writeInteger(bytes, 0, length, value, order)
  return bytes
}
