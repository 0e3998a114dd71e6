import type { BitColumns } from './bit-columns.js'
import type { Group, Point } from './group.js'
import { DIGITS, recode } from './scalar-list.js'
import { oddMultiples } from './window-tables.js'

export const GENERATOR_WIDTH = 12

/** From so many uses on, the window has this width. A first call waits for no table that it would not repay. */
const STAGES = [
  { uses: 0, width: 4 },
  { uses: 8, width: 8 },
  { uses: 256, width: GENERATOR_WIDTH },
]

/**
 * Odd multiples of a group's generator, in permanent memory. Where other scalars are split into parts, there is a
 * row for each part's length of bits, so that the generator's scalar needs no splitting.
 */
export class GeneratorTable {
  private uses = 0
  private stage = 0
  private width = 0
  private first: Point = 0

  constructor(private readonly group: Group) {}

  /** Adds the generator times 32 little-endian bytes. */
  addMultiple(columns: BitColumns, scalar: Uint8Array): void {
    if (this.stage < STAGES.length && this.uses++ >= STAGES[this.stage].uses) this.widen()
    const { affineSize, scalarSplit } = this.group
    const { first, width } = this
    const end = recode(scalar, width)
    for (let at = 0; at < end; at += 2) {
      const digit = DIGITS[at + 1]
      const row = Math.min((DIGITS[at] / scalarSplit.bits) | 0, scalarSplit.parts - 1)
      const point = first + ((row << (width - 2)) + (Math.abs(digit) >> 1)) * affineSize
      columns.add(DIGITS[at] - row * scalarSplit.bits, digit > 0 ? point : -point)
    }
  }

  private widen(): void {
    const { group } = this
    const { kernel, ops, affineSize, scalarSplit } = group
    const { width } = STAGES[this.stage]
    kernel.scope(() => {
      const bases = [group.generator]
      while (bases.length < scalarSplit.parts) {
        const next = group.toJacobian(bases[bases.length - 1])
        ops.double(next, next, scalarSplit.bits)
        bases.push(group.toAffine(next))
      }
      const multiples = oddMultiples(group, bases, 1 << (width - 2)).flat()
      const first = kernel.reserve(2 * group.field.degree * multiples.length)
      for (const [i, point] of multiples.entries()) ops.copyAffine(first + i * affineSize, point)
      this.first = first
      this.width = width
      this.stage++
    })
  }
}
