import { WORD_BYTES } from '../../../precompiles/wire/input.js'
import { readInteger } from '../../core/integers.js'
import { fold } from '../../support/words.js'
import { decodeBase64 } from './base64.js'
import type { Curve } from './curves.js'
import { invalid, type Subject, wrongCurve } from './errors.js'
import { allFields, type Fields, isPresent, readNumber, readSmallNumber, showValue } from './fields.js'
import { COMPRESSED, fromCoordinates, type RawKey, UNCOMPRESSED } from './points.js'

// A point as fields: a JWK (RFC 7518, section 6.2), or x and y as libraries hold them.

/** Folded. Azure says P-256K. */
const CURVE_NAMES = {
  p256: ['p256', 'secp256r1', 'prime256v1'],
  secp256k1: ['secp256k1', 'p256k', 'k256'],
}
/** ES256K is for secp256k1 alone. */
const ALGORITHMS = { p256: /^(?:ESP?256$|ECDH)/, secp256k1: /^(?:ES256K|ECDH)/ }

function quoted(value: unknown): string {
  return typeof value === 'string' && /^[\w-]{1,20}$/.test(value) ? value : showValue(value)
}

/** Holds whatever the object says of its type, curve and algorithm against the curve that was asked for. */
export function checkLabels(curve: Curve, fields: Fields, subject: Subject): void {
  const { kty, alg } = fields
  if (isPresent(kty) && kty !== 'EC' && kty !== 'EC-HSM') {
    throw wrongCurve(subject, 'algorithm', quoted(fields.crv ?? kty), curve.name)
  }
  for (const [, name] of allFields(fields, ['crv', 'curve', 'namedCurve'])) {
    if (typeof name === 'string' && !CURVE_NAMES[curve.name].includes(fold(name))) {
      throw wrongCurve(subject, 'curve', quoted(name), curve.name)
    }
  }
  if (typeof alg === 'string' && !ALGORITHMS[curve.name].test(alg)) {
    throw wrongCurve(subject, 'algorithm', quoted(alg), curve.name)
  }
}

/** In a JWK, text is base64url whatever it looks like. */
export function readKeyNumber(fields: Fields, name: string, subject: Subject): bigint {
  const value = fields[name]
  if (typeof value === 'string' && isPresent(fields.kty)) {
    const bytes = decodeBase64(value)
    // Some writers drop leading zeros, and Java adds one for the sign.
    if (bytes && bytes.length <= WORD_BYTES + 1) return readInteger(bytes)
    throw invalid(subject, `${name} of the JWK is not the base64url of ${WORD_BYTES} bytes`)
  }
  const number = readNumber(value, name, subject)
  if (number !== undefined) return number
  throw invalid(subject, `${name} is ${isPresent(value) ? 'no bigint, hex or bytes' : 'missing'}`)
}

/** ox adds SEC 1's prefix, which stands for y in a compressed key. */
export function readPointFields(curve: Curve, fields: Fields, xName: string, yName: string): RawKey {
  const x = readKeyNumber(fields, xName, 'public key')
  const prefix = isPresent(fields.prefix) ? Number(readSmallNumber(fields.prefix)) : UNCOMPRESSED
  if (![COMPRESSED, COMPRESSED + 1, UNCOMPRESSED].includes(prefix)) {
    throw invalid('public key', `prefix is ${showValue(fields.prefix)}, expected 2, 3 or 4`)
  }
  const isOdd = prefix === UNCOMPRESSED ? undefined : prefix !== COMPRESSED
  if (isOdd !== undefined && !isPresent(fields[yName])) return fromCoordinates(curve, x, isOdd)
  const y = readKeyNumber(fields, yName, 'public key')
  if (isOdd === (y % 2n === 0n))
    throw invalid('public key', `the prefix ${prefix} contradicts the parity of y`)
  const z = xName === 'X' ? fields.Z : fields.z
  if (isPresent(z) && readSmallNumber(z) !== 1n) {
    throw invalid('public key', 'has a z that is not 1; give the affine point')
  }
  return fromCoordinates(curve, x, y)
}
