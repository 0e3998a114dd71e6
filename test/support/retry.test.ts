import { expect, test } from 'vitest'
import { RetryableError, withRetries } from '../../src/support/retry.js'

/** Fails with `error` ten times and then succeeds. Returns the outcome and the waits. */
async function outcomeOf(error) {
  const waits = []
  const attempt = async () => (waits.length < 10 ? Promise.reject(error) : 'done')
  const outcome = await withRetries(attempt, { sleep: async (wait) => waits.push(wait) }).catch(
    ({ message }) => message,
  )
  return [outcome, waits]
}

test('an error that is not transient is not retried', async () => {
  expect(await outcomeOf(new Error('forbidden'))).toEqual(['forbidden', []])
})

test('a transient error is retried with growing waits, and then reported', async () => {
  expect(await outcomeOf(new RetryableError(new Error('reset')))).toEqual([
    'reset, after 6 tries',
    [500, 1000, 2000, 4000, 8000],
  ])
})

test('a wait of over two minutes is reported instead of made', async () => {
  expect(await outcomeOf(new RetryableError(new Error('busy'), 121_000))).toEqual([
    'busy; try again in 121 seconds',
    [],
  ])
})
