const BYTE_ORDER_MARK = /^\uFEFF+/
const FOREIGN_LINE_END = /\r{1,2}\n|\r/g

/** Kana, or two kanji in a row. Western text may pass for Shift-JIS, but hardly gives those. */
const JAPANESE = /[\u3041-\u30FF]|[\u4E00-\u9FFF]{2}/
const DOUBLE_BYTE = /[\x81-\xFE][\x40-\xFE]/g

/**
 * The text of a file however it was saved: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and with
 * any line ends, which become "\n". The file must begin with an ASCII character, as JSON, PEM and hex all do.
 */
export function decodeText(file: Uint8Array | string): string {
  return possibleTexts(file)[0]
}

/** As `decodeText`, and then the less likely readings of a legacy code page, for a caller that can test them. */
export function possibleTexts(file: Uint8Array | string): string[] {
  const texts = typeof file === 'string' ? [file] : decodeBytes(file)
  return texts.map((text) => text.replace(BYTE_ORDER_MARK, '').replace(FOREIGN_LINE_END, '\n'))
}

/** UTF-16 or UTF-32, from a file's first four bytes. Without a mark, the zeros tell (RFC 4627, section 3). */
export function wideEncoding(start: Uint8Array): [unitBytes: number, littleEndian: boolean] | undefined {
  const [a, b, c, d] = start
  if ((a === 0xff && b === 0xfe) || (a !== 0 && b === 0)) return [c === 0 && d === 0 ? 4 : 2, true]
  return (a === 0xfe && b === 0xff) || a === 0 ? [b === 0 ? 4 : 2, false] : undefined
}

function decodeBytes(bytes: Uint8Array): string[] {
  const wide = wideEncoding(bytes)
  if (wide) return [decodeUnits(bytes, ...wide)]
  const text = bytes[0] === 0xef ? new TextDecoder().decode(bytes) : decodeStrictly('utf-8', bytes)
  return text === undefined ? decodeLegacy(bytes) : [text]
}

/** Returns undefined if the bytes are invalid, or if the runtime lacks the encoding. */
export function decodeStrictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch (error) {
    // Invalid bytes give a TypeError, and an unknown encoding a RangeError. Anything else is not about the encoding.
    if (!/^(Type|Range)Error$/.test((error as Error).name)) throw error
    return undefined
  }
}

/**
 * Only labels go beyond ASCII, so the code page matters little. But in Shift-JIS, GBK and Big5 the second byte of a
 * character may be that of a backslash.
 */
function decodeLegacy(bytes: Uint8Array): string[] {
  const latin = decodeUnits(bytes, 1, true)
  const defused = latin.replace(DOUBLE_BYTE, (pair) => (pair.endsWith('\\') ? '\uFFFD' : pair))
  const japanese = decodeStrictly('shift_jis', bytes)
  if (japanese === undefined) return [latin, defused]
  return JAPANESE.test(japanese) ? [japanese, latin, defused] : [latin, japanese, defused]
}

/** By hand, because TextDecoder knows no UTF-32, and in some runtimes nothing but UTF-8. */
export function decodeUnits(bytes: Uint8Array, unitBytes: number, littleEndian: boolean): string {
  const unitsPerCall = 4096
  const units: number[] = []
  let text = ''
  for (let at = 0; at + unitBytes <= bytes.length; at += unitBytes) {
    let unit = 0
    for (let i = 0; i < unitBytes; i++) unit = unit * 256 + bytes[at + (littleEndian ? unitBytes - 1 - i : i)]
    if (units.push(unit > 0x10ffff ? 0xfffd : unit) === unitsPerCall) {
      text += String.fromCodePoint(...units.splice(0))
    }
  }
  // A cut unit must not vanish: it could be a last hex digit.
  return text + String.fromCodePoint(...units) + (bytes.length % unitBytes ? '\uFFFD' : '')
}
