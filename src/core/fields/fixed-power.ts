import type { Handle } from '../formulas/formula.js'
import type { FiniteField } from './finite-field.js'

interface Window {
  readonly squarings: number
  /** Odd, or 0 for the squarings at the end. */
  readonly digit: number
}

/**
 * Raises to a fixed positive exponent. A leading run of ones, which is most of the exponent for primes just
 * under a power of two, costs about two products per doubling of its length. Sliding windows do the rest.
 */
export class FixedPower {
  private readonly leadingOnes: number
  private readonly oddPowers: number
  private readonly windows: Window[] = []

  constructor(
    private readonly field: FiniteField,
    exponent: bigint,
  ) {
    const bits = exponent.toString(2)
    this.leadingOnes = `${bits}0`.indexOf('0')
    const rest = bits.slice(this.leadingOnes)
    const width = rest.length > 200 ? 5 : 3
    for (const [text, digit = '0'] of rest.matchAll(new RegExp(`0*(1(?:[01]{0,${width - 2}}1)?)|0+`, 'g'))) {
      this.windows.push({ squarings: text.length, digit: Number.parseInt(digit, 2) })
    }
    this.oddPowers = (Math.max(1, ...this.windows.map(({ digit }) => digit)) + 1) / 2
  }

  raise(out: Handle, base: Handle): void {
    const { field } = this
    const { copy, mul, square } = field.ops
    field.kernel.scope(() => {
      const table = field.allocate(this.oddPowers)
      const spare = field.allocate()
      copy(table, base)
      square(spare, base, 1)
      for (let i = 1; i < this.oddPowers; i++)
        mul(table + i * field.size, table + (i - 1) * field.size, spare)

      // out = base^(2^ones - 1), where `ones` takes on one more bit of the run's length in each round.
      copy(out, table)
      for (let bit = 30 - Math.clz32(this.leadingOnes); bit >= 0; bit--) {
        square(spare, out, this.leadingOnes >> (bit + 1))
        mul(out, out, spare)
        if ((this.leadingOnes >> bit) & 1) {
          square(out, out, 1)
          mul(out, out, table)
        }
      }
      for (const { squarings, digit } of this.windows) {
        square(out, out, squarings)
        if (digit !== 0) mul(out, out, table + (digit >> 1) * field.size)
      }
    })
  }
}
