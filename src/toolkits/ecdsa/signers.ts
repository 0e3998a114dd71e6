import { kindOf } from '../../support/bytes.js'
import { ADDRESS_BYTES, checkAddress, isAddress, isSameSigner, type Signer } from './address.js'
import { type Encoded, isEncoded, opened } from './bytes.js'
import { coseMapOf, isAuthenticatorData, isCborMap, readAuthenticatorData, readCbor } from './cose.js'
import type { Curve } from './curves.js'
import { OCTET_STRING, SEQUENCE } from './der.js'
import { invalid, wrongKeyType } from './errors.js'
import { allFields, type Fields, isFields, isPresent, MAX_DEPTH } from './fields.js'
import { checkLabels, readPointFields } from './key-fields.js'
import { lengthNote, objectLookalike } from './lookalikes.js'
import { readKeyBytes } from './pem.js'
import { COMPRESSED_BYTES, checkRawKey, FULL_BYTES, RAW_BYTES, type RawKey, readSec1Point } from './points.js'
import { IS_PRIVATE, readDerKey } from './spki.js'

/** A key as bytes or text, or as the object of a library, a key service or a browser. */
export type KeyLike = Encoded | object

const SUBJECT = 'public key'

/** The fields in which accounts, key pairs, certificates, credentials and key services hold a key or its address. */
const HOLDERS = [
  ...['publicKey', 'compressedPublicKey', 'signingKey', 'address', 'bytes', 'key', 'jwk', 'pem'],
  ...['response', 'attestationObject', 'authData', 'credentialPublicKey', 'coordinates'],
]

function readEncoded(curve: Curve, key: Encoded): Signer {
  const { bytes, label } = readKeyBytes(key, curve, SUBJECT)
  if (label !== undefined) return readDerKey(curve, bytes)
  // No wrapped key of these curves has the length of a bare one.
  const { length } = bytes
  if (length === ADDRESS_BYTES) return checkAddress(curve, bytes, key)
  if (length === RAW_BYTES) return checkRawKey(curve, bytes, SUBJECT)
  if (length === COMPRESSED_BYTES || length === FULL_BYTES) return readSec1Point(curve, bytes, SUBJECT)
  const note = lengthNote(SUBJECT, bytes)
  // A short key of another kind may begin like a wrapped one by chance.
  if (length > (note ? RAW_BYTES : COMPRESSED_BYTES)) {
    // PKCS #11's CKA_EC_POINT.
    if (bytes[0] === OCTET_STRING && bytes[1] === length - 2)
      return readSec1Point(curve, bytes.subarray(2), SUBJECT)
    if (isAuthenticatorData(bytes)) return readAuthenticatorData(curve, bytes)
    if (bytes[0] === SEQUENCE) return readDerKey(curve, bytes)
    if (isCborMap(bytes)) return readCbor(curve, bytes)
  }
  const forms = '33 or 65 (SEC1), 64 (raw), SPKI, a certificate, a COSE key or an attestation object'
  throw invalid(SUBJECT, `is ${length} bytes, expected ${forms}${note}`)
}

/** Node's KeyObject as DER. Undefined for any other object. */
export function exportedKey(fields: Fields): Uint8Array | undefined {
  if (typeof fields.export !== 'function' || !isPresent(fields.asymmetricKeyType)) return undefined
  return fields.export({ type: fields.type === 'public' ? 'spki' : 'pkcs8', format: 'der' })
}

/** The key or address that an object's fields name, if they name any. They must all name the same. */
export function signerOfFields(curve: Curve, fields: Fields, depth = 0): Signer | undefined {
  checkLabels(curve, fields, SUBJECT)
  const holders = allFields(fields, HOLDERS)
  if (Array.isArray(fields.x5c)) holders.push(['x5c', fields.x5c[0]])
  const named = holders
    .filter(([, value]) => isPresent(value) && typeof value !== 'function')
    .map(([name, value]) => ({ name, signer: readSigner(curve, value as KeyLike, depth + 1) }))
  // Beside x and y, noble's X and Y are projective.
  const coordinates = [isPresent(fields.x) ? ['x', 'y'] : ['X', 'Y'], ['qx', 'qy']]
  for (const [x, y] of coordinates.filter(([name]) => isPresent(fields[name]))) {
    named.push({ name: x, signer: readPointFields(curve, fields, x, y) })
  }
  const fullest = named.find(({ signer }) => !isAddress(signer)) ?? named.at(0)
  const other = fullest && named.find(({ signer }) => !isSameSigner(signer, fullest.signer))
  if (other) throw invalid(SUBJECT, `${fullest.name} and ${other.name} are of different keys`)
  return fullest?.signer
}

function describeKeyless(fields: Fields): string {
  if ('authenticatorData' in fields)
    return "is a passkey's assertion, but its key comes with its registration"
  if ('getPublicKey' in fields) return 'is a wallet or a signer; give what its getPublicKey() returns'
  if ('privateKey' in fields || 'secretKey' in fields) return IS_PRIVATE
  if ('r' in fields && 's' in fields) return 'is a signature'
  return 'is an object with neither x and y, nor a publicKey, nor an address'
}

export function readSigner(curve: Curve, key: KeyLike, depth = 0): Signer {
  if (depth > MAX_DEPTH) throw invalid(SUBJECT, 'is nested too deeply')
  const given = opened(key, SUBJECT)
  if (isEncoded(given)) return readEncoded(curve, given)
  if (!isFields(given)) throw wrongKeyType(SUBJECT, given)
  if (Array.isArray(given) && given.length === 2)
    return readPointFields(curve, { x: given[0], y: given[1] }, 'x', 'y')
  if (kindOf(given) === 'Map') return readCbor(curve, given as unknown as Map<unknown, unknown>)
  const labelled = coseMapOf(given)
  if (labelled) return readCbor(curve, labelled)
  const exported = exportedKey(given)
  const signer = exported ? readEncoded(curve, exported) : signerOfFields(curve, given, depth)
  if (signer) return signer
  const known = objectLookalike(given)
  throw new TypeError(`${SUBJECT} ${known ? `is ${known}` : describeKeyless(given)}`)
}

export function readPublicKey(curve: Curve, key: KeyLike): RawKey {
  const signer = readSigner(curve, key)
  if (isAddress(signer)) throw invalid(SUBJECT, 'an address is only a hash of the key; give the key itself')
  return signer
}
