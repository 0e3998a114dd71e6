import { expect, test } from 'vitest'
import { decodeStrictly, decodeText } from '../../src/support/text.js'

const utf16 = (text) => Buffer.from(text, 'utf16le')
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer)
const encodings = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': utf16,
  'UTF-16BE': (text) => utf16(text).swap16(),
  'UTF-32LE': utf32,
  'UTF-32BE': (text) => utf32(text).swap32(),
  'a string': (text) => text,
}

test.each(Object.entries(encodings))('%s is read with any mark and any line ends', (_, encode) => {
  for (const text of ['', '0', '[]', `[\n"é ψ 😀"\n\n${'ab'.repeat(9000)}]\n`]) {
    for (const mark of ['', '\uFEFF']) {
      for (const lineEnd of ['\n', '\r\n', '\r\r\n', '\r']) {
        expect(decodeText(encode(mark + text.replaceAll('\n', lineEnd)))).toBe(text)
      }
    }
  }
})

test('bytes that are no UTF-8 are read as Latin-1', () => {
  expect(decodeText(Buffer.from('["café"]', 'latin1'))).toBe('["café"]')
})

test('a cut code unit stays visible', () => {
  expect(decodeText(utf16('abcd').subarray(0, 7))).toBe('abc\uFFFD')
})

test('Shift-JIS is told from Western text that would pass for it', () => {
  // The second byte of ソ and of 表 is that of a backslash.
  expect(decodeText(Buffer.from('22835c955c22', 'hex'))).toBe('"ソ表"')
  expect(decodeText(Buffer.from('"réel Größe"', 'latin1'))).toBe('"réel Größe"')
})

test('an error that is not about the encoding is not taken for invalid bytes', () => {
  const encoding = {
    toString() {
      throw new Error('a bug in the caller')
    },
  }
  expect(() => decodeStrictly(encoding, new Uint8Array(1))).toThrow('a bug in the caller')
})
