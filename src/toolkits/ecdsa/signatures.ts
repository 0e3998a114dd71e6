import { concatBytes } from '@noble/hashes/utils.js'
import { integerBytes } from '../../core/integers.js'
import { type CurveName, curveNamed } from './curves.js'
import { der, derInteger, SEQUENCE } from './der.js'
import { checkChoice } from './errors.js'
import type { Signature } from './signature.js'
import { hasHighS, PARITY_BIT, requireLowS, requireParity, soleReading, V_BASE } from './signature.js'
import { type SignatureFormat, type StatedFormat, WRITTEN_FORMATS } from './signature-bytes.js'
import { readingsOf, type SignatureLike } from './signature-fields.js'

/**
 * Reads a signature in any supported form as `{ r, s, yParity }`.
 *
 * @param curveName `'secp256k1'` or `'p256'`.
 * @param signature Bytes, text, or the signature object of a library.
 * @param signatureFormat The format, which is needed only if the bytes can be read in two ways.
 * @throws {EcdsaError} If the signature is malformed or ambiguous.
 */
export function decodeSignature(
  curveName: CurveName,
  signature: SignatureLike,
  signatureFormat?: StatedFormat,
): Signature {
  return soleReading(readingsOf(curveNamed(curveName), signature, signatureFormat))
}

/**
 * Converts a signature to bytes of the given format.
 *
 * @param curveName `'secp256k1'` or `'p256'`.
 * @param given The signature in any supported form.
 * @param format The format to write.
 * @throws {EcdsaError} If the signature is malformed, or lacks the recovery bit or the low s that the format needs.
 */
export function encodeSignature(
  curveName: CurveName,
  given: SignatureLike,
  format: SignatureFormat,
): Uint8Array {
  const curve = curveNamed(curveName)
  checkChoice(format, 'the signature format', WRITTEN_FORMATS)
  const signature = decodeSignature(curveName, given)
  const { r, s } = signature
  if (format === 'der') return der(SEQUENCE, derInteger(r), derInteger(s))
  const rs = concatBytes(integerBytes(r), integerBytes(s))
  if (format === 'rs') return rs
  const yParity = requireParity(signature, `${format} needs one, which addRecoveryBit finds`)
  if (format !== 'eip2098') {
    const v = Uint8Array.of(format.endsWith('27') ? V_BASE + yParity : yParity)
    return format.startsWith('v') ? concatBytes(v, rs) : concatBytes(rs, v)
  }
  requireLowS(curve, signature)
  return concatBytes(integerBytes(r), integerBytes(yParity ? s + PARITY_BIT : s))
}

/**
 * Returns the equivalent signature with a low s. If s is negated, the recovery bit flips.
 *
 * @param curveName `'secp256k1'` or `'p256'`.
 * @param given The signature in any supported form.
 * @param signatureFormat The format, which is needed only if the bytes can be read in two ways.
 * @throws {EcdsaError} If the signature is malformed or ambiguous.
 */
export function normalizeSignature(
  curveName: CurveName,
  given: SignatureLike,
  signatureFormat?: StatedFormat,
): Signature {
  const curve = curveNamed(curveName)
  const signature = decodeSignature(curveName, given, signatureFormat)
  if (!hasHighS(curve, signature)) return signature
  const low = { r: signature.r, s: curve.order - signature.s }
  return signature.yParity === undefined ? low : { ...low, yParity: signature.yParity ? 0 : 1 }
}
