import { BitColumns } from './bit-columns.js'
import { BucketSums } from './bucket-sums.js'
import { addEisensteinMultiple, splitsByOmega } from './eisenstein.js'
import type { Group, Point } from './group.js'
import { DIGITS, recode } from './scalar-list.js'
import { windowTables } from './window-tables.js'

/** The window for a point whose table serves one multiplication. */
export const STRAUS_WIDTH = 5

/** From this many parts in Fp, or half as many in Fp2, enough digits share a position to pay for inversions. */
const BATCHED_FROM = 6

/** Straus's method, for finite points: all parts of all scalars as signed digits, ready for one chain of doublings. */
export function straus(group: Group, points: readonly Point[], scalars: readonly bigint[]): BitColumns {
  const { scalarSplit, field } = group
  // A part is at most a few bits over its usual length, and its last digit at most a window beyond that.
  const positions = scalarSplit.bits + 24
  const columns = new BitColumns(group, positions)
  if (points.length === 1 && splitsByOmega(group)) {
    addEisensteinMultiple(columns, group, points[0], scalars[0])
    return columns
  }
  const tables = windowTables(group, points, STRAUS_WIDTH)
  const isBatched = tables.length * scalarSplit.parts * field.degree >= BATCHED_FROM
  const sums = isBatched ? new BucketSums(group, positions) : undefined
  for (let i = 0; i < scalars.length; i++) {
    const parts = scalarSplit.split(scalars[i])
    for (let j = 0; j < parts.length; j++) {
      const end = recode(parts[j], STRAUS_WIDTH)
      for (let at = 0; at < end; at += 2) {
        const digit = DIGITS[at + 1]
        const point = tables[i][j][digit > 0 ? digit - 1 : -digit]
        if (sums) sums.add(DIGITS[at], point)
        else columns.add(DIGITS[at], point)
      }
    }
  }
  if (sums) {
    sums.finish()
    for (let position = 0; position < positions; position++) columns.add(position, sums.take(position))
  }
  return columns
}
