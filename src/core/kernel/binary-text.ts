// Bytes as printable text: a character for the byte modulo 48, after one for its quotient unless that is zero.
// Equal bytes always give equal text, so gzip still finds the repeats that base64 hides: a third smaller.

const BASE = 48
const FIRST_REMAINDER = 40
const FIRST_QUOTIENT = 96

export function binaryToText(bytes: Uint8Array): string {
  const pieces = Array.from(bytes, (byte) => {
    const remainder = String.fromCharCode(FIRST_REMAINDER + (byte % BASE))
    return byte < BASE ? remainder : String.fromCharCode(FIRST_QUOTIENT + Math.floor(byte / BASE)) + remainder
  })
  return pieces.join('')
}

export function binaryFromText(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length)
  let length = 0
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i)
    if (code < FIRST_QUOTIENT) bytes[length++] += code - FIRST_REMAINDER
    else bytes[length] = (code - FIRST_QUOTIENT) * BASE
  }
  return bytes.subarray(0, length)
}
