import { type Hex, parseHex } from '../../support/hex.js'
import { lazy } from '../../support/lazy.js'

// A blob has a quarter of a million hex digits. `parseHex` takes as long over them as the rest of verifying it does,
// and `toHex` builds a string from as many pieces as there are bytes. These are several times as fast.

const DIGITS = '0123456789abcdef'
const LAST_ASCII = 0x7f

const digitCodes = /* @__PURE__ */ lazy(() => new TextEncoder().encode(DIGITS))

/** The value of each ASCII code, or -1 if it is not a hex digit. */
const digitValues = /* @__PURE__ */ lazy(() =>
  Int8Array.from({ length: LAST_ASCII + 1 }, (_, code) =>
    DIGITS.indexOf(String.fromCharCode(code).toLowerCase()),
  ),
)

/** A fast path for 0x and plain digits. Any other text goes to `parseHex`. */
export function parseBulkHex(text: string): Uint8Array {
  if (!text.startsWith('0x') || text.length % 2 === 1) return parseHex(text)
  const values = digitValues()
  const bytes = new Uint8Array((text.length >> 1) - 1)
  for (let i = 0; i < bytes.length; i++) {
    const high = text.charCodeAt(2 * i + 2)
    const low = text.charCodeAt(2 * i + 3)
    const byte = (high | low) > LAST_ASCII ? -1 : (values[high] << 4) | values[low]
    if (byte < 0) return parseHex(text)
    bytes[i] = byte
  }
  return bytes
}

export function toBulkHex(bytes: Uint8Array): Hex {
  const digits = digitCodes()
  const codes = new Uint8Array(2 * bytes.length)
  for (let i = 0; i < bytes.length; i++) {
    codes[2 * i] = digits[bytes[i] >> 4]
    codes[2 * i + 1] = digits[bytes[i] & 15]
  }
  return `0x${new TextDecoder().decode(codes)}`
}
