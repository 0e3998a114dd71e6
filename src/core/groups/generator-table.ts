import type { BitColumns } from './bit-columns.js'
import { BucketSums } from './bucket-sums.js'
import type { Group, Point } from './group.js'
import { DIGITS, recode } from './scalar-list.js'

export const GENERATOR_WIDTH = 12

const ROW_ENTRIES = 1 << (GENERATOR_WIDTH - 2)
/** The table grows by at most this many entries of each row at a time, so that no call pauses for long. */
const MAX_STEP = 32
const USES_PER_STEP = 4

/**
 * Odd multiples of a group's generator, in permanent memory. Where other scalars are split into parts, there is a
 * row for each part's length of bits, so that the generator's scalar needs no splitting. The rows start with one entry and
 * grow with use, so a program that makes few calls never pays for the whole table.
 */
export class GeneratorTable {
  private uses = 0
  /** How many entries of each row are filled. */
  private entries = 0
  private first: Point = 0

  constructor(private readonly group: Group) {}

  /** Adds the generator times 32 little-endian bytes. */
  addMultiple(columns: BitColumns, scalar: Uint8Array): void {
    if (this.entries < ROW_ENTRIES && this.uses++ % USES_PER_STEP === 0)
      this.group.kernel.scope(() => (this.entries ? this.grow() : this.begin()))
    const { affineSize, scalarSplit } = this.group
    const { first } = this
    const width = 33 - Math.clz32(this.entries)
    const end = recode(scalar, width)
    for (let at = 0; at < end; at += 2) {
      const digit = DIGITS[at + 1]
      const row = Math.min((DIGITS[at] / scalarSplit.bits) | 0, scalarSplit.parts - 1)
      const point = first + (row * ROW_ENTRIES + (Math.abs(digit) >> 1)) * affineSize
      columns.add(DIGITS[at] - row * scalarSplit.bits, digit > 0 ? point : -point)
    }
  }

  private entry(row: number, index: number): Point {
    return this.first + (row * ROW_ENTRIES + index) * this.group.affineSize
  }

  private begin(): void {
    const { kernel, ops, field, scalarSplit, generator } = this.group
    this.first = kernel.reserve(2 * field.degree * scalarSplit.parts * ROW_ENTRIES)
    ops.copyAffine(this.first, generator)
    for (let row = 1; row < scalarSplit.parts; row++) {
      const base = this.group.toJacobian(this.entry(row - 1, 0))
      ops.double(base, base, scalarSplit.bits)
      ops.copyAffine(this.entry(row, 0), this.group.toAffine(base))
    }
    this.entries = 1
  }

  /** Entry i is 2i + 1 times the row's base, so adding 2k times the base to the last k entries gives the next k. */
  private grow(): void {
    const { group, entries } = this
    const step = Math.min(entries, MAX_STEP)
    const sums = new BucketSums(group, group.scalarSplit.parts * step)
    for (let row = 0; row < group.scalarSplit.parts; row++) {
      const stride = group.addAffine(this.entry(row, step - 1), this.entry(row, 0))
      for (let i = 0; i < step; i++) {
        sums.add(row * step + i, this.entry(row, entries - step + i))
        sums.add(row * step + i, stride)
      }
    }
    sums.finish()
    for (let row = 0; row < group.scalarSplit.parts; row++)
      for (let i = 0; i < step; i++)
        group.ops.copyAffine(this.entry(row, entries + i), sums.take(row * step + i))
    this.entries += step
  }
}
