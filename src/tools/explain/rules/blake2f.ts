import { unpack } from '../../../../precompiles/wire/layout.js'
import { readInteger } from '../../../core/integers.js'
import { joinBytes } from '../../../support/bytes.js'
import { LITTLE_ENDIAN } from './byte-orders.js'
import {
  chunks,
  fitsExactly,
  isSmall,
  permutations,
  type Repair,
  repair,
  type Setting,
  withParts,
} from './rule.js'
import { LANE_BYTES } from './widths.js'

// The rounds are the one big-endian number among little-endian ones. Real numbers are small, which tells their order.

/** Word 7 of the initial state, unless the hash is personalised. */
const LAST_IV_WORD = 0x5be0cd19137e2179n

export function* reversedRounds(input: Uint8Array, { layout }: Setting): Iterable<Repair> {
  const { rounds } = unpack(layout, input)
  const { code, description, undo } = LITTLE_ENDIAN
  if (!fitsExactly(layout, input) || rounds[0] === 0 || !isSmall(undo(rounds))) return
  yield repair(withParts(layout, input, { rounds: undo(rounds) }), code, `the rounds are ${description}`)
}

export function* reversedCounter(input: Uint8Array, { layout }: Setting): Iterable<Repair> {
  if (!fitsExactly(layout, input)) return
  const halves = chunks(unpack(layout, input).counter, LANE_BYTES)
  // As two 64-bit numbers, or as one of 128 bits.
  for (const [low, high] of permutations(halves)) {
    if (!isSmall(low) || !low.some(Boolean) || high.some(Boolean)) continue
    const message = `the counter looks like ${readInteger(low)} in big-endian, but must be little-endian`
    const counter = joinBytes([low.toReversed(), high])
    yield repair(withParts(layout, input, { counter }), 'big-endian', message)
  }
}

export function* reversedState(input: Uint8Array, { layout }: Setting): Iterable<Repair> {
  if (!fitsExactly(layout, input)) return
  const words = chunks(unpack(layout, input).state, LANE_BYTES)
  if (readInteger(words[7]) !== LAST_IV_WORD) return
  const message = "the state's 64-bit words are big-endian, but must be little-endian; check the message too"
  const state = joinBytes(words.map((word) => word.toReversed()))
  yield repair(withParts(layout, input, { state }), 'big-endian', message)
}
