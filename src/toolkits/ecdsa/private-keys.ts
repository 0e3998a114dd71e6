import { integerBytes } from '../../core/integers.js'
import { equalBytes } from '../../support/bytes.js'
import { isEncoded, opened } from './bytes.js'
import { type Curve, type CurveName, curveNamed } from './curves.js'
import { checkChoice, invalid, wrongKeyType } from './errors.js'
import { allFields, type Fields, isFields, isPresent } from './fields.js'
import { checkLabels, readKeyNumber } from './key-fields.js'
import { objectLookalike } from './lookalikes.js'
import { LABELS, writePem } from './pem.js'
import { checkPublicHalf, checkSecret, pkcs8, readEncoded, sec1 } from './private-key-files.js'
import type { Written } from './public-keys.js'
import { exportedKey, type KeyLike, signerOfFields } from './signers.js'

export type PrivateKeyLike = KeyLike | bigint

const SUBJECT = 'private key'

/** A JWK, a key pair or a wallet. A public key or an address that it also holds must be the secret's. */
function readFields(curve: Curve, fields: Fields): Uint8Array {
  checkLabels(curve, fields, SUBJECT)
  const held = allFields(fields, ['privateKey', 'secretKey']).map(([, value]) => opened(value, SUBJECT))
  if (isPresent(fields.d)) held.push(readKeyNumber(fields, 'd', SUBJECT))
  if (held.length === 0) {
    const known = objectLookalike(fields) ?? 'an object with no privateKey, secretKey or d'
    throw new TypeError(`${SUBJECT} is ${known}`)
  }
  const [secret, ...others] = held.map((value) => readPlain(curve, value))
  if (!others.every((other) => equalBytes(other, secret))) throw invalid(SUBJECT, 'holds different secrets')
  const signer = signerOfFields(curve, fields)
  if (signer) checkPublicHalf(curve, secret, signer)
  return secret
}

function readPlain(curve: Curve, key: unknown): Uint8Array {
  if (typeof key === 'bigint')
    return checkSecret(curve, integerBytes(key > 0n && key < curve.order ? key : 0n))
  const encoded = isFields(key) ? exportedKey(key) : key
  if (isEncoded(encoded)) return readEncoded(curve, encoded)
  const known = isFields(key) && objectLookalike(key)
  throw known ? new TypeError(`${SUBJECT} is ${known}`) : wrongKeyType(SUBJECT, key)
}

/** The 32 bytes of a valid secret. */
export function readPrivateKey(curve: Curve, key: PrivateKeyLike): Uint8Array {
  const given = opened(key, SUBJECT)
  return isFields(given) && !exportedKey(given) ? readFields(curve, given) : readPlain(curve, given)
}

/** The formats that `encodePrivateKey` writes. */
export type PrivateKeyFormat = 'raw' | `${'sec1' | 'pkcs8'}-${'der' | 'pem'}`

const WRITERS: Record<PrivateKeyFormat, (secret: Uint8Array, curve: Curve) => Uint8Array | string> = {
  raw: (secret) => secret,
  'sec1-der': sec1,
  'sec1-pem': (secret, curve) => writePem(LABELS.sec1, sec1(secret, curve)),
  'pkcs8-der': pkcs8,
  'pkcs8-pem': (secret, curve) => writePem(LABELS.pkcs8, pkcs8(secret, curve)),
}

/**
 * Validates a private key and converts it to another format.
 *
 * @param curveName `'secp256k1'` or `'p256'`.
 * @param privateKey The key in any supported form.
 * @param format The format to write. PEM is returned as text, and the others as bytes.
 * @throws {EcdsaError} If the key is malformed or belongs to another curve.
 */
export function encodePrivateKey<Format extends PrivateKeyFormat>(
  curveName: CurveName,
  privateKey: PrivateKeyLike,
  format: Format,
): Written<Format> {
  const curve = curveNamed(curveName)
  checkChoice<string>(format, 'the private key format', Object.keys(WRITERS))
  return WRITERS[format](readPrivateKey(curve, privateKey), curve) as Written<Format>
}
