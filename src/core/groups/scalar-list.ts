/** A zero byte, 32 bytes of scalar, and zeros for windows that reach past the top. */
const STRIDE = 40
const SCAN_BITS = 16
const SCAN_MASK = 0xffff

/** Unsigned integers below 2^256, packed so that a window of bits costs one load. */
export class ScalarList {
  private readonly bytes: Uint8Array
  private readonly view: DataView

  constructor(count: number) {
    this.bytes = new Uint8Array(count * STRIDE)
    this.view = new DataView(this.bytes.buffer)
  }

  set(index: number, value: bigint): void {
    let rest = value
    for (let at = index * STRIDE + 1, end = at + 32; at < end; at += 8) {
      this.view.setBigUint64(at, rest, true)
      if (rest !== 0n) rest >>= 64n
    }
  }

  /** Sets a scalar from 32 little-endian bytes. */
  setBytes(index: number, source: Uint8Array, offset: number): void {
    for (let i = 0; i < 32; i++) this.bytes[index * STRIDE + 1 + i] = source[offset + i]
  }

  bitLength(index: number): number {
    for (let byte = 32; byte > 0; byte--) {
      const value = this.bytes[index * STRIDE + byte]
      if (value !== 0) return 8 * (byte - 1) + 32 - Math.clz32(value)
    }
    return 0
  }

  /** Up to 24 bits, from a position between -8 and 279. */
  window(index: number, position: number, width: number): number {
    const word = this.view.getInt32(index * STRIDE + 1 + (position >> 3), true)
    return (word >> (position & 7)) & ((1 << width) - 1)
  }

  /** Booth's recoding: a digit in [-2^(width-1), 2^(width-1)] that needs no carry from the windows below. */
  signedWindow(index: number, position: number, width: number): number {
    const bits = this.window(index, position - 1, width + 1)
    return ((bits + 1) >> 1) - ((bits >> width) << width)
  }
}

const recoded = /* @__PURE__ */ new ScalarList(1)

/** The last recoding: from the low end, each digit's position and then its value. It is shared, since this is hot. */
export const DIGITS = /* @__PURE__ */ new Int16Array(2 * 130)

/**
 * The non-adjacent form of a value of either sign, or of 32 little-endian bytes: odd digits below 2^(width-1) in
 * magnitude, `width` or more apart. They go into `DIGITS`, and their end there is returned.
 */
export function recode(value: bigint | Uint8Array, width: number): number {
  const sign = typeof value === 'bigint' && value < 0n ? -1 : 1
  if (typeof value === 'bigint') recoded.set(0, sign < 0 ? -value : value)
  else recoded.setBytes(0, value, 0)
  const length = recoded.bitLength(0)
  let end = 0
  let carry = 0
  for (let position = 0; position < length || carry === 1; ) {
    // Bits that equal the carry give zeros and pass it on.
    const differing = recoded.window(0, position, SCAN_BITS) ^ (-carry & SCAN_MASK)
    if (differing === 0) {
      position += SCAN_BITS
      continue
    }
    position += 31 - Math.clz32(differing & -differing)
    const bits = recoded.window(0, position, width) + carry
    carry = bits >> (width - 1)
    DIGITS[end++] = position
    DIGITS[end++] = sign * (bits - (carry << width))
    position += width
  }
  return end
}

/** `visit` must not recode another value. */
export function forEachSignedDigit(
  value: bigint,
  width: number,
  visit: (position: number, digit: number) => void,
): void {
  const end = recode(value, width)
  for (let i = 0; i < end; i += 2) visit(DIGITS[i], DIGITS[i + 1])
}
