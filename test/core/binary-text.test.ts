import { expect, test } from 'vitest'
import { binaryFromText, binaryToText } from '../../src/core/kernel/binary-text.js'

test('every pair of bytes comes back from text that needs no escape in a string literal', () => {
  const bytes = Uint8Array.from({ length: 2 * 65536 }, (_, i) => (i % 2 ? i >> 9 : i >> 1))
  const text = binaryToText(bytes)
  expect(text).toMatch(/^[(-Wa-e]+$/)
  expect(Buffer.compare(binaryFromText(text), bytes)).toBe(0)
})
