import { expect, test } from 'vitest'
import { hostError } from '../../src/hosts/failure.js'

test("an unexpected error from the host's STOP handler is not taken for its error class", () => {
  const stop = () => {
    throw new Error('a bug in the host')
  }
  const evm = {
    getActiveOpcodes() {
      this._handlers = new Map([[0, stop]])
    },
  }
  expect(() => hostError('not-on-curve', evm)).toThrow('a bug in the host')
})
