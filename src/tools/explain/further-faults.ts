import { type CurveFormat, type Layout, partName, spansOf } from '../../../precompiles/wire/layout.js'
import type { Fault } from './fields.js'
import { decodingError } from './rules/points.js'

/**
 * A precompile stops at its first fault. This decodes every point by itself, and returns the faults of the others.
 * Subgroup checks are slow, so they run only if the call had the gas to reach its points.
 */
export function furtherFaults(layout: Layout, input: Uint8Array, first: Fault): Fault[] {
  // The precompiles with items, which are the pairings and MSMs, are those that require the subgroup.
  const needsSubgroup = layout.item !== undefined && first.part !== 'input'
  const faults: Fault[] = []
  for (const { part, index, offset, length } of spansOf(layout, input)) {
    if (!part.format.on || offset + length > input.length) continue
    const at = { part: partName(layout, index, part), offset }
    const error = decodingError(part.format as CurveFormat, input, at, needsSubgroup)
    if (!error || error.part === first.part) continue
    // If the length is wrong and the first item invalid, the fields are probably not where the layout has them.
    if (index === 0 && first.code === 'invalid-length') return []
    faults.push({ code: error.code, part: error.part, offset: error.offset, message: error.message })
  }
  return faults
}
