import { type Layout, takesAnyBytes } from '../../../../precompiles/wire/layout.js'
import { abiEncoding, functionSelector } from './abi.js'
import { reversedCounter, reversedRounds, reversedState } from './blake2f.js'
import { reversedWords } from './byte-orders.js'
import {
  missingVersionedHash,
  otherZ,
  unreducedScalars,
  wrongVersionedHash,
  zerosForInfinity,
} from './kzg.js'
import { misreadLengths } from './lengths.js'
import { groupedParts, reorderedParts } from './part-orders.js'
import { miswrittenElement, miswrittenPoints } from './points.js'
import { otherParity, otherV, packedSignature, splitSignature } from './recovery.js'
import { hasPart, isOnCurves, type Rule } from './rule.js'
import { derSignature, miswrittenKey, otherHash } from './signatures.js'
import { hexText, paddedBytes } from './spelled-bytes.js'
import { droppedZeros, wrongWidths } from './widths.js'

type Trait = (layout: Layout) => boolean

const has =
  (key: string): Trait =>
  (layout) =>
    hasPart(layout, key)
const declaresLengths: Trait = ({ parts }) => parts.some(({ lengthFrom }) => lengthFrom)
export const isFixed: Trait = ({ parts }) => parts.every(({ format }) => format.bytes)

export const hasPoints: Trait = ({ parts }) => parts.some(({ format }) => format.kind.startsWith('point'))

/** The rules that need no failure to be believed, so that they serve as remarks too. */
export const BLAKE2F_RULES: readonly Rule[] = [reversedRounds, reversedCounter, reversedState]

/** Each rule with the layouts that it is for, from the outside in. A rule works on what earlier ones leave. */
function ruleTable(): [Trait, ...Rule[]][] {
  return [
    [(layout) => !takesAnyBytes(layout), abiEncoding, functionSelector, hexText, paddedBytes],
    [declaresLengths, misreadLengths],
    [has('r'), derSignature],
    [has('v'), packedSignature, splitSignature],
    [has('publicKey'), miswrittenKey],
    [isFixed, wrongWidths, droppedZeros],
    [has('versionedHash'), missingVersionedHash, zerosForInfinity, wrongVersionedHash],
    [isFixed, reorderedParts],
    [({ item }) => item !== undefined, groupedParts],
    [(layout) => isOnCurves(layout) && hasPoints(layout), miswrittenPoints],
    [(layout) => isOnCurves(layout) && !hasPoints(layout), miswrittenElement],
    [has('z'), otherZ, unreducedScalars],
    [has('v'), otherV, otherParity],
    [has('rounds'), ...BLAKE2F_RULES],
    [(layout) => isFixed(layout) && !isOnCurves(layout), reversedWords],
    [has('hash'), otherHash],
  ]
}

export function rulesFor(layout: Layout): Rule[] {
  return ruleTable().flatMap(([applies, ...rules]) => (applies(layout) ? rules : []))
}
