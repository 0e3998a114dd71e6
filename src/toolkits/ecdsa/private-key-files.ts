import { WORD_BYTES } from '../../../precompiles/wire/input.js'
import { isSameSigner, type Signer } from './address.js'
import type { Encoded } from './bytes.js'
import type { Curve } from './curves.js'
import { DerReader, der, derBitString, derInteger, OCTET_STRING, SEQUENCE } from './der.js'
import { invalid } from './errors.js'
import {
  algorithmIdentifier,
  checkAlgorithmIdentifier,
  checkCurveParameters,
  curveParameters,
} from './named-curve.js'
import { nobleCurve, publicKeyOf } from './noble.js'
import { readKeyBytes } from './pem.js'
import { readSec1Point, uncompressed } from './points.js'

const SUBJECT = 'private key'

// The tags of the optional fields.
const SEC1_CURVE = 0xa0
const SEC1_PUBLIC_KEY = 0xa1
const PKCS8_ATTRIBUTES = 0xa0
const PKCS8_PUBLIC_KEY = 0x81

export function checkSecret(curve: Curve, secret: Uint8Array): Uint8Array {
  if (secret.length !== WORD_BYTES) {
    throw invalid(SUBJECT, `the secret is ${secret.length} bytes, expected ${WORD_BYTES}`)
  }
  if (!nobleCurve(curve).utils.isValidSecretKey(secret)) {
    throw invalid(SUBJECT, `the secret is zero or not below the order of ${curve.name}`)
  }
  return secret.slice()
}

export function checkPublicHalf(curve: Curve, secret: Uint8Array, signer: Signer): void {
  if (!isSameSigner(signer, publicKeyOf(curve, secret))) {
    throw invalid(SUBJECT, 'the public key stored with it belongs to another secret')
  }
}

/** RFC 5915's ECPrivateKey, after its version. */
function readSec1(fields: DerReader, version: bigint, curve: Curve): Uint8Array {
  if (version !== 1n) throw invalid(SUBJECT, `the SEC1 version is ${version}, expected 1`)
  const bytes = fields.content(OCTET_STRING, 'secret')
  // The curve comes first, because a wrong one explains a wrong length.
  if (fields.isNext(SEC1_CURVE))
    fields.within(SEC1_CURVE, 'curve', (field) => checkCurveParameters(field, curve))
  const secret = checkSecret(curve, bytes)
  if (fields.isNext(SEC1_PUBLIC_KEY)) {
    const point = fields.within(SEC1_PUBLIC_KEY, 'point', (field) => field.bitString('point'))
    checkPublicHalf(curve, secret, readSec1Point(curve, point, SUBJECT))
  }
  return secret
}

/** RFC 5958's OneAsymmetricKey, after its version. */
function readPkcs8(fields: DerReader, version: bigint, curve: Curve): Uint8Array {
  if (version > 1n) throw invalid(SUBJECT, `the PKCS#8 version is ${version}, expected 0 or 1`)
  checkAlgorithmIdentifier(fields, curve)
  const secret = DerReader.sequence(fields.content(OCTET_STRING, 'key'), SUBJECT, (inner) =>
    readSec1(inner, inner.integer('version'), curve),
  )
  if (fields.isNext(PKCS8_ATTRIBUTES)) fields.content(PKCS8_ATTRIBUTES, 'attributes')
  if (version === 1n && fields.isNext(PKCS8_PUBLIC_KEY)) {
    checkPublicHalf(curve, secret, readSec1Point(curve, fields.bitString('point', PKCS8_PUBLIC_KEY), SUBJECT))
  }
  return secret
}

export function readEncoded(curve: Curve, key: Encoded): Uint8Array {
  const { bytes, label } = readKeyBytes(key, curve, SUBJECT)
  if (label === undefined) {
    if (bytes.length === WORD_BYTES) return checkSecret(curve, bytes)
    if (bytes[0] !== SEQUENCE || bytes.length < WORD_BYTES) {
      throw invalid(SUBJECT, `is ${bytes.length} bytes, expected 32 (raw), or SEC1 or PKCS#8 as DER or PEM`)
    }
  }
  return DerReader.sequence(bytes, SUBJECT, (fields) => {
    if (fields.isNext(SEQUENCE)) throw invalid(SUBJECT, 'has no version: it is a public or an encrypted key')
    const version = fields.integer('version')
    return (fields.isNext(SEQUENCE) ? readPkcs8 : readSec1)(fields, version, curve)
  })
}

function ecPrivateKey(secret: Uint8Array, curve: Curve, ...parameters: Uint8Array[]): Uint8Array {
  const point = derBitString(uncompressed(publicKeyOf(curve, secret)))
  return der(SEQUENCE, derInteger(1n), der(OCTET_STRING, secret), ...parameters, der(SEC1_PUBLIC_KEY, point))
}

export function sec1(secret: Uint8Array, curve: Curve): Uint8Array {
  return ecPrivateKey(secret, curve, der(SEC1_CURVE, curveParameters(curve)))
}

/** Like OpenSSL, this names the curve once only, on the outside. */
export function pkcs8(secret: Uint8Array, curve: Curve): Uint8Array {
  return der(
    SEQUENCE,
    derInteger(0n),
    algorithmIdentifier(curve),
    der(OCTET_STRING, ecPrivateKey(secret, curve)),
  )
}
