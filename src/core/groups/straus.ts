import { BitColumns } from './bit-columns.js'
import { BucketSums } from './bucket-sums.js'
import type { Group, Jacobian } from './group.js'
import { forEachSignedDigit } from './scalar-list.js'
import { lookUp, type WindowTable } from './window-tables.js'

/** The window for a point whose table serves one multiplication. */
export const STRAUS_WIDTH = 5

/** From this many parts in Fp, or half as many in Fp2, enough digits share a position to pay for inversions. */
const BATCHED_FROM = 6

/** Straus's method: all parts of all scalars in non-adjacent form, on one chain of doublings. */
export function straus(group: Group, tables: readonly WindowTable[][], scalars: readonly bigint[]): Jacobian {
  const { scalarSplit, field } = group
  // A part is at most a few bits over its usual length, and its last digit at most a window beyond that.
  const positions = scalarSplit.bits + 24
  const columns = new BitColumns(group, positions)
  const isBatched = tables.length * scalarSplit.parts * field.degree >= BATCHED_FROM
  const sums = isBatched ? new BucketSums(group, positions) : undefined
  const target = sums ?? columns

  for (const [i, scalar] of scalars.entries()) {
    for (const [j, part] of scalarSplit.split(scalar).entries()) {
      const table = tables[i][j]
      forEachSignedDigit(part, table.width, (position, digit) => target.add(position, lookUp(table, digit)))
    }
  }
  if (sums) {
    sums.finish()
    for (let position = 0; position < positions; position++) columns.add(position, sums.take(position))
  }
  return columns.total()
}
