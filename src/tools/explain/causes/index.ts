import type { Hint } from '../hint.js'
import { type Call, hasAnswer, saysNo } from '../readings.js'
import { fitsExactly } from '../rules/rule.js'
import { abiOffsets, evaluationAtSixteen, leadingSelector, paddedRounds, spelledBytes } from './encodings.js'
import { lengthWord, memoryPointers, pointerTooFar } from './pointers.js'
import { sizeInOtherRadix, sizeInWords, wrongSize } from './sizes.js'
import { falsePairing, wrongValue } from './values.js'

/** Recognises a mistake that has lost some of the intended bytes, so that no repair can be offered. */
type Cause = (call: Call) => Hint | undefined

/** The most specific come first. */
const CAUSES: readonly Cause[] = [
  spelledBytes,
  abiOffsets,
  lengthWord,
  paddedRounds,
  sizeInWords,
  sizeInOtherRadix,
  memoryPointers,
  evaluationAtSixteen,
  leadingSelector,
  pointerTooFar,
  wrongSize,
  wrongValue,
]

/** The mistakes that can leave a well-formed input, which a precompile without checks accepts. */
const CAUSES_IN_VALID_INPUT: readonly Cause[] = [
  spelledBytes,
  abiOffsets,
  lengthWord,
  paddedRounds,
  memoryPointers,
]

export function findCause(call: Call): Hint | undefined {
  if (saysNo(call)) return falsePairing(call)
  const causes = hasAnswer(call) && fitsExactly(call.layout, call.input) ? CAUSES_IN_VALID_INPUT : CAUSES
  for (const cause of causes) {
    const hint = cause(call)
    if (hint) return hint
  }
  return undefined
}
