import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { currentPage, PAGE } from './page.js'

test('docs/reference/chains.md shows the current records; run "npx tsx test/chains/page.ts" to update it', () => {
  expect(readFileSync(PAGE, 'utf8')).toBe(currentPage())
})
