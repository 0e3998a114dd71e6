import { hexToBytes } from '@ethereumjs/util'

/** Word processors and web pages add the invisible characters. */
const SEPARATORS = /[\s\u200B\u2060]+/
const PREFIX = /^0x/i

/**
 * Hex as people write it: in any letter case, broken by spaces or lines, with or without 0x before any piece.
 * Nothing is padded or dropped: a `SyntaxError` says what is wrong with anything else.
 */
export function parseHex(text: string): Uint8Array {
  let digits = ''
  for (const piece of text.split(SEPARATORS)) {
    const prefixed = PREFIX.test(piece)
    // "0x1 0x2" is two numbers, not the byte 0x12.
    if (prefixed && digits.length % 2) throw new SyntaxError('has an odd number of hex digits before a 0x')
    const more = prefixed ? piece.slice(2) : piece
    const stray = /[^0-9a-f]/iu.exec(more)
    if (stray) {
      const position = digits.length + stray.index + 1
      throw new SyntaxError(`has ${JSON.stringify(stray[0])} where hex digit ${position} should be`)
    }
    digits += more
  }
  if (digits.length % 2) throw new SyntaxError(`has an odd number of hex digits (${digits.length})`)
  return hexToBytes(`0x${digits}`)
}
