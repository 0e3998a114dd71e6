import { decodeFirst } from 'cborg'
import { readInteger } from '../../core/integers.js'
import { isBytes } from '../../support/bytes.js'
import { counted } from '../../support/words.js'
import type { Curve } from './curves.js'
import { invalid, wrongCurve } from './errors.js'
import { fromCoordinates, type RawKey } from './points.js'

// A passkey's public key: a COSE key (RFC 9053, section 7.1.1), alone or within what WebAuthn wraps around it.

const SUBJECT = 'public key'
const LABELS = { type: 1, algorithm: 3, curve: -1, x: -2, y: -3 }
const EC2 = 2
const OTHER_TYPES: Readonly<Record<string, string>> = {
  1: 'Ed25519 or its kin',
  3: 'RSA',
  4: 'a symmetric key',
}
const COSE_CURVES: Readonly<Record<string, string>> = { 1: 'p256', 2: 'P-384', 3: 'P-521', 8: 'secp256k1' }
const ES256 = -7
/** ES256, which names no curve, and the ECDSA of that curve alone. */
const ALGORITHMS = { p256: [ES256, -9], secp256k1: [ES256, -47] }
const ECDH = { first: -34, last: -25 }

// Authenticator data (WebAuthn, section 6.1): the site's hash, flags and a counter, then at registration the
// authenticator's model, the length of the credential's ID, that ID, and the key.
const FLAGS_AT = 32
const ID_LENGTH_AT = 53
const HAS_CREDENTIAL = 0x40
const HAS_EXTENSIONS = 0x80

export function isCborMap([first]: Uint8Array): boolean {
  return first >> 5 === 5
}

/** Some decoders give a COSE key as an object, whose labels are then text. */
export function coseMapOf(fields: object): Map<number, unknown> | undefined {
  if (!(LABELS.type in fields && LABELS.curve in fields)) return undefined
  return new Map(Object.entries(fields).map(([label, value]) => [Number(label), value]))
}

/** Extensions are one CBOR map whose keys are text (WebAuthn, section 9). */
function areExtensions(bytes: Uint8Array): boolean {
  try {
    const [map, rest] = decodeFirst(bytes, { useMaps: true })
    return isCborMap(bytes) && rest.length === 0 && [...map.keys()].every((key) => typeof key === 'string')
  } catch {
    return false
  }
}

function decodeMap(
  bytes: Uint8Array,
  isTailAllowed: (tail: Uint8Array) => boolean,
): ReadonlyMap<unknown, unknown> {
  if (!isCborMap(bytes)) throw invalid(SUBJECT, 'the authenticator data has no COSE key after its ID')
  let decoded: [Map<unknown, unknown>, Uint8Array]
  try {
    decoded = decodeFirst(bytes, { useMaps: true, rejectDuplicateMapKeys: true })
  } catch (error) {
    throw invalid(SUBJECT, `begins as a COSE key or an attestation object, but: ${(error as Error).message}`)
  }
  const [map, tail] = decoded
  if (tail.length > 0 && !isTailAllowed(tail))
    throw invalid(SUBJECT, `the CBOR ends in ${counted(tail.length, 'extra byte')}`)
  return map
}

function keyOffset(data: Uint8Array): number | undefined {
  if (data.length < ID_LENGTH_AT + 2 || !(data[FLAGS_AT] & HAS_CREDENTIAL)) return undefined
  return ID_LENGTH_AT + 2 + 256 * data[ID_LENGTH_AT] + data[ID_LENGTH_AT + 1]
}

/** It begins with a hash, so only its key tells it: a map whose first entry is the key's type. */
export function isAuthenticatorData(bytes: Uint8Array): boolean {
  const key = bytes.subarray(keyOffset(bytes) ?? bytes.length)
  return isCborMap(key) && key[1] === LABELS.type && key[2] <= 3
}

export function readAuthenticatorData(curve: Curve, data: Uint8Array): RawKey {
  const offset = keyOffset(data)
  if (offset === undefined) throw invalid(SUBJECT, 'the authenticator data holds no credential')
  const key = decodeMap(data.subarray(offset), () => (data[FLAGS_AT] & HAS_EXTENSIONS) !== 0)
  return readCoseKey(curve, key)
}

function readCoseKey(curve: Curve, key: ReadonlyMap<unknown, unknown>): RawKey {
  const [type, algorithm, id, x, y] = Object.values(LABELS).map((label) => key.get(label))
  if (typeof type !== 'number')
    throw invalid(SUBJECT, 'the CBOR is neither a COSE key nor an attestation object')
  if (type !== EC2)
    throw wrongCurve(SUBJECT, 'algorithm', OTHER_TYPES[type] ?? `COSE's type ${type}`, curve.name)
  const name = COSE_CURVES[Number(id)] ?? `COSE's number ${Number(id)}`
  if (name !== curve.name) throw wrongCurve(SUBJECT, 'curve', name, curve.name)
  const alg = algorithm === undefined ? ES256 : Number(algorithm)
  if (!ALGORITHMS[curve.name].includes(alg) && !(alg >= ECDH.first && alg <= ECDH.last))
    throw wrongCurve(SUBJECT, 'algorithm', `COSE's number ${alg}`, curve.name)
  if (!isBytes(x) || !(isBytes(y) || typeof y === 'boolean'))
    throw invalid(SUBJECT, 'the COSE key lacks x or y')
  return fromCoordinates(curve, readInteger(x), isBytes(y) ? readInteger(y) : y)
}

/** A COSE key or an attestation object, encoded or not. The attestation's own statement is not checked. */
export function readCbor(curve: Curve, given: Uint8Array | ReadonlyMap<unknown, unknown>): RawKey {
  // A key that was sliced out of authenticator data still has the extensions after it.
  const map = isBytes(given) ? decodeMap(given, areExtensions) : given
  const data = map.get('authData')
  return isBytes(data) ? readAuthenticatorData(curve, new Uint8Array(data)) : readCoseKey(curve, map)
}
