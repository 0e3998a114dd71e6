// Bytes as printable text, in digits to the base 86. It opens with their number and the commonest of them. Then a
// digit is one of those, or starts any other byte, or starts a copy of earlier bytes (LZ77). It is half as long as
// base64, which shortens start-up, and gzip still finds the short repeats.

export const BASE = 86
/** The digits are the characters from `(` on, without the backslash. */
export const ZERO = 40
export const BACKSLASH = 92
export const COMMON_BYTES = 72
/** A digit from this one on begins a copy, which has two digits of length and three of distance. */
export const FIRST_COPY = 75

/**
 * Copies common bytes up to the next other digit, and returns that digit's place. Most of the text passes through this
 * loop. It is a small function of its own, because optimising a large one would delay the first call by milliseconds.
 */
function copyCommon(
  text: string,
  start: number,
  byteOfCode: Int16Array,
  bytes: Uint8Array,
  length: number,
): number {
  let at = start
  for (let byte = byteOfCode[text.charCodeAt(at)]; byte >= 0; byte = byteOfCode[text.charCodeAt(++at)])
    bytes[length++] = byte
  return at
}

export function binaryFromText(text: string): Uint8Array<ArrayBuffer> {
  let at = 0
  function digit(): number {
    const code = text.charCodeAt(at++)
    return code - (code > BACKSLASH ? ZERO + 1 : ZERO)
  }
  const number = (digits: number): number => (digits === 0 ? 0 : number(digits - 1) * BASE + digit())

  const bytes = new Uint8Array(number(4))
  const byteOfCode = new Int16Array(128).fill(-1)
  for (let rank = 0; rank < COMMON_BYTES; rank++)
    byteOfCode[ZERO + rank + Number(ZERO + rank >= BACKSLASH)] = number(2)
  for (let length = 0; length < bytes.length; ) {
    const end = copyCommon(text, at, byteOfCode, bytes, length)
    length += end - at
    at = end
    if (length === bytes.length) break
    const first = digit()
    if (first < FIRST_COPY) {
      bytes[length++] = (first - COMMON_BYTES) * BASE + digit()
    } else {
      const count = (first - FIRST_COPY) * BASE + digit()
      const start = length - number(3)
      bytes.copyWithin(length, start, start + count)
      length += count
    }
  }
  return bytes
}
