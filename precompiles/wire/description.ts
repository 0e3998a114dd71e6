import type { Rejection } from './errors.js'
import type { Layout } from './layout.js'
import type { Tariff } from './price.js'

/**
 * What a precompile's file says about it. It says what the price counts; the amounts belong to the forks.
 *
 * Write it as a plain literal, with no call, spread or member access outside a function. Otherwise a bundler must
 * keep it, and its curve, for someone who imports only another precompile.
 */
export interface Description extends Pick<Tariff, 'count' | 'discounts'> {
  /** The name of the exported function. */
  readonly name: string
  /** The precompile's name in EIP-7910. */
  readonly standardName: string
  /** What else people call it. */
  readonly aliases?: readonly string[]
  /** What other projects call their vector files for it. */
  readonly vectorFiles?: readonly string[]
  readonly address: number
  /** The one that added it, unless it is as old as the chain. */
  readonly eip?: number
  readonly input: Layout
  readonly output: Layout
  /** Caps the sizes that the input declares, in the forks that ask for it. It throws `input-too-large`. */
  readonly checkDeclaredSizes?: (input: Uint8Array, otherCap?: number) => void
  readonly run: (input: Uint8Array) => Uint8Array
  /** Of a precompile that says no with an empty output: why it does so for this input. */
  readonly rejection?: (input: Uint8Array) => Rejection | undefined
}
