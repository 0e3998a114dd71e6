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
import { hasPart, hasPoints, isFixed, isOnCurves, type Rule } from './rule.js'
import { derSignature, miswrittenKey, otherHash } from './signatures.js'
import { hexText, paddedBytes } from './spelled-bytes.js'
import { droppedZeros, wrongWidths } from './widths.js'

/** The rules that need no failure to be believed, so that they serve as remarks too. */
export const BLAKE2F_RULES: readonly Rule[] = [reversedRounds, reversedCounter, reversedState]

/** The rules that apply to a layout, from the outside in. A rule works on what earlier ones leave. */
export function rulesFor(layout: Layout): Rule[] {
  const has = (key: string): boolean => hasPart(layout, key)
  const table: [applies: boolean, ...rules: Rule[]][] = [
    [!takesAnyBytes(layout), abiEncoding, functionSelector, hexText, paddedBytes],
    [has('modulusLength'), misreadLengths],
    [has('r'), derSignature],
    [has('v'), packedSignature, splitSignature],
    [has('publicKey'), miswrittenKey],
    [isFixed(layout), wrongWidths, droppedZeros],
    [has('versionedHash'), missingVersionedHash, zerosForInfinity, wrongVersionedHash],
    [isFixed(layout), reorderedParts],
    [layout.item !== undefined, groupedParts],
    [isOnCurves(layout) && hasPoints(layout), miswrittenPoints],
    [isOnCurves(layout) && !hasPoints(layout), miswrittenElement],
    [has('z'), otherZ, unreducedScalars],
    [has('v'), otherV, otherParity],
    [has('rounds'), ...BLAKE2F_RULES],
    [isFixed(layout) && !isOnCurves(layout), reversedWords],
    [has('hash'), otherHash],
  ]
  return table.flatMap(([applies, ...rules]) => (applies ? rules : []))
}
