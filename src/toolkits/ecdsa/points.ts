import { concatBytes } from '@noble/hashes/utils.js'
import { WORD_BYTES } from '../../../precompiles/wire/input.js'
import type { Ecdsa } from '../../core/ecdsa.js'
import type { Point } from '../../core/groups/group.js'
import { integerBytes, readInteger } from '../../core/integers.js'
import { hexByte } from './bytes.js'
import { CURVES, type Curve } from './curves.js'
import { invalid, type Subject, wrongCurve } from './errors.js'

export const COMPRESSED_BYTES = 33
export const RAW_BYTES = 64
export const FULL_BYTES = 65

// SEC 1's prefixes. The first and the last have the parity of y added.
export const COMPRESSED = 2
export const UNCOMPRESSED = 4
export const HYBRID = 6

/** x and y, a word each, of a point that is known to be on its curve. */
export type RawKey = Uint8Array

/** In the caller's scope. Undefined if a coordinate is not below the field modulus. */
export function toPoint({ group }: Ecdsa, raw: Uint8Array): Point | undefined {
  const { kernel } = group
  const point = group.allocateAffine()
  return kernel.read(point, raw, 0) && kernel.read(point + kernel.stride, raw, WORD_BYTES) ? point : undefined
}

function coordinateFault(curve: Curve, raw: Uint8Array): string | undefined {
  const core = curve.core()
  return core.group.kernel.scope(() => {
    const point = toPoint(core, raw)
    if (point === undefined) return 'a coordinate is not below the field modulus'
    return core.group.isOnCurve(point) ? undefined : `the point is not on ${curve.name}`
  })
}

/** Both curves have cofactor 1, so being on the curve is enough. */
export function checkRawKey(curve: Curve, raw: Uint8Array, subject: Subject): RawKey {
  const fault = coordinateFault(curve, raw)
  if (fault === undefined) return raw
  const actual = CURVES.find((other) => coordinateFault(other, raw) === undefined)
  if (actual === undefined) throw invalid(subject, fault)
  throw wrongCurve(subject, 'curve', actual.name, curve.name)
}

function decompress(curve: Curve, x: bigint, isOdd: boolean, subject: Subject): RawKey {
  const core = curve.core()
  const { kernel } = core.group
  if (x >= kernel.modulus) throw invalid(subject, 'x is not below the field modulus')
  return kernel.scope(() => {
    const point = core.pointWithX(integerBytes(x), 0, isOdd)
    if (point === undefined) throw invalid(subject, `no point of ${curve.name} has this x`)
    return core.encodePoint(point)
  })
}

export function parityOfY(raw: RawKey): number {
  return raw[RAW_BYTES - 1] & 1
}

/** SEC 1, section 2.3.4, and the hybrid form of X9.62. */
export function readSec1Point(curve: Curve, bytes: Uint8Array, subject: Subject): RawKey {
  const { length, 0: prefix } = bytes
  if (length !== COMPRESSED_BYTES && length !== FULL_BYTES) {
    throw invalid(subject, `the point is ${length} bytes, expected ${COMPRESSED_BYTES} or ${FULL_BYTES}`)
  }
  const prefixes = length === FULL_BYTES ? [UNCOMPRESSED, HYBRID, HYBRID + 1] : [COMPRESSED, COMPRESSED + 1]
  if (!prefixes.includes(prefix)) {
    const expected = prefixes.map(hexByte).join(' or ')
    throw invalid(subject, `a point of ${length} bytes has the prefix ${expected}, not ${hexByte(prefix)}`)
  }
  if (length === COMPRESSED_BYTES)
    return decompress(curve, readInteger(bytes, 1, WORD_BYTES), prefix !== COMPRESSED, subject)
  const raw = checkRawKey(curve, bytes.slice(1), subject)
  if (prefix !== UNCOMPRESSED && prefix !== HYBRID + parityOfY(raw)) {
    throw invalid(subject, `the hybrid prefix ${hexByte(prefix)} contradicts the parity of y`)
  }
  return raw
}

/** Reads a public key. `y` is the coordinate, or a boolean that tells whether it is odd. */
export function fromCoordinates(curve: Curve, x: bigint, y: bigint | boolean): RawKey {
  if ([x, BigInt(y)].some((value) => BigInt.asUintN(8 * WORD_BYTES, value) !== value)) {
    throw invalid('public key', `a coordinate is negative or longer than ${WORD_BYTES} bytes`)
  }
  if (typeof y === 'boolean') return decompress(curve, x, y, 'public key')
  return checkRawKey(curve, concatBytes(integerBytes(x), integerBytes(y)), 'public key')
}

export function uncompressed(raw: RawKey): Uint8Array {
  return concatBytes(Uint8Array.of(UNCOMPRESSED), raw)
}
