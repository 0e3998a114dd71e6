import { forEachSignedDigit } from './scalar-list.js'

/** Double so many times, then add `digit` times the base. Only the last digit may be 0. */
export interface ChainStep {
  readonly doublings: number
  readonly digit: number
}

/** A way to reach a fixed multiple: start at `first` times the base, then take the steps. */
export interface SignedChain {
  readonly value: bigint
  readonly first: number
  readonly steps: readonly ChainStep[]
}

/** From the non-adjacent form of a value that is not zero. With width 2 all digits are ±1. */
export function signedChain(value: bigint, width = 2): SignedChain {
  const digits: { position: number; digit: number }[] = []
  forEachSignedDigit(value, width, (position, digit) => digits.unshift({ position, digit }))

  // 1 0 -1 at the top is 1 1, which saves a doubling.
  const [top, next] = digits
  if (next?.position === top.position - 2 && next.digit === -top.digit) {
    top.position--
    next.digit = top.digit
  }
  if (digits[digits.length - 1].position > 0) digits.push({ position: 0, digit: 0 })
  const steps = digits
    .slice(1)
    .map(({ position, digit }, i) => ({ doublings: digits[i].position - position, digit }))
  return { value, first: top.digit, steps }
}
