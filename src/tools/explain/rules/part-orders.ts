import { itemBytes, type Layout, type Part, pack, unpack } from '../../../../precompiles/wire/layout.js'
import { readInteger } from '../../../core/integers.js'
import { joinBytes } from '../../../support/bytes.js'
import {
  chunks,
  fitsExactly,
  isOnCurves,
  isSmall,
  permutations,
  type Repair,
  repair,
  type Setting,
} from './rule.js'

/**
 * Where success proves nothing, only these orders are tried, and only if they bring a small number to the place of
 * one that is not small.
 */
const CUSTOMARY_ORDERS = [
  { key: 'v', least: 0n, orders: ['hash r s v', 'v r s hash', 'r s v hash', 'v hash r s'] },
  // A last byte of 0 or 1 is the flag, in its place.
  { key: 'rounds', least: 2n, orders: ['state message counter final rounds'] },
]

export const V_LAST = 'the order is hash, r, s, v, but must be hash, v, r, s, 32 bytes each'

function keysOf(parts: readonly Part[]): string {
  return parts.map(({ key }) => key).join(' ')
}

function isCustomary(layout: Layout, input: Uint8Array, parts: readonly Part[]): boolean {
  const customary = CUSTOMARY_ORDERS.find(({ orders }) => orders.includes(keysOf(parts)))
  if (!customary) return false
  const { hash } = unpack<Layout>({ parts }, input)
  const [moved, unmoved] = [{ parts }, layout].map((order) => unpack<Layout>(order, input)[customary.key])
  if (hash && isSmall(hash)) return false
  return isSmall(moved) && readInteger(moved) >= customary.least && !isSmall(unmoved)
}

function wrongOrder(repaired: Uint8Array, layout: Layout, parts: readonly Part[]): Repair {
  if (keysOf(parts) === 'hash r s v') return repair(repaired, 'v-last', V_LAST)
  const [given, right] = [parts, layout.parts].map((order) => order.map(({ name }) => name).join(', '))
  const where = layout.item ? ` in each ${layout.item}` : ''
  return repair(repaired, 'wrong-order', `the order${where} is ${given}, but must be ${right}`)
}

/** The parts of each item in another order. */
export function* reorderedParts(
  input: Uint8Array,
  { layout, isProvable, isPaid }: Setting,
): Iterable<Repair> {
  if (!fitsExactly(layout, input) || (layout.item && !isPaid(input))) return
  for (const parts of permutations(layout.parts).slice(1)) {
    const hasEvidence = isOnCurves(layout) || isCustomary(layout, input, parts)
    if (!hasEvidence && !isProvable) continue
    const items = chunks(input, itemBytes(layout)).map((item) =>
      pack(layout, unpack<Layout>({ parts }, item)),
    )
    yield { ...wrongOrder(joinBytes(items), layout, parts), confidence: hasEvidence ? 'likely' : 'guess' }
  }
}

/** One list of each part, as libraries take them, in place of one list of items. */
export function* groupedParts(input: Uint8Array, { layout, isPaid }: Setting): Iterable<Repair> {
  const count = input.length / itemBytes(layout)
  if (!fitsExactly(layout, input) || count < 2 || !isPaid(input)) return
  for (const order of permutations(layout.parts)) {
    const parts = order.map((part) => ({
      ...part,
      format: { ...part.format, bytes: count * (part.format.bytes as number) },
    }))
    const lists = unpack({ parts }, input)
    const columns = layout.parts.map(({ key, format }) =>
      chunks(lists[key as string], format.bytes as number),
    )
    const items = columns[0].flatMap((_, i) => columns.map((column) => column[i]))
    const message = `all the ${order[0].name}s come first, but each ${layout.item} must stand together: ${layout.parts.map(({ name }) => name).join(', ')}`
    yield repair(joinBytes(items), 'wrong-order', message)
  }
}
