import type { Curve } from './curves.js'
import { DerReader, der, derBitString, INTEGER, OBJECT_IDENTIFIER, OCTET_STRING, SEQUENCE } from './der.js'
import { invalid } from './errors.js'
import { algorithmIdentifier, checkAlgorithmIdentifier } from './named-curve.js'
import { type RawKey, readSec1Point, uncompressed } from './points.js'

// SubjectPublicKeyInfo, alone or in a certificate (RFC 5280, section 4.1).

const SUBJECT = 'public key'
export const IS_PRIVATE = 'is a private key; getPublicKey gives its public one'
const VERSION = 0xa0
const BEFORE_KEY = ['signature algorithm', 'issuer', 'validity', 'subject']

export function writeSpki(raw: RawKey, curve: Curve): Uint8Array {
  return der(SEQUENCE, algorithmIdentifier(curve), derBitString(uncompressed(raw)))
}

function readKeyInfo(fields: DerReader, curve: Curve): RawKey {
  checkAlgorithmIdentifier(fields, curve)
  return readSec1Point(curve, fields.bitString('point'), SUBJECT)
}

/** Only the key is read: neither the issuer's signature nor the dates are checked. */
function readCertificate(fields: DerReader, curve: Curve): RawKey {
  const key = fields.within(SEQUENCE, 'certificate', (body) => {
    const hasVersion = body.isNext(VERSION)
    if (hasVersion) body.content(VERSION, 'version')
    const serial = body.content(INTEGER, 'serial number')
    // A request begins with its version, 0, and goes on with a name, which begins with a set.
    const mayBeRequest = !hasVersion && serial.length === 1 && serial[0] === 0
    if (mayBeRequest && body.firstTagWithin() !== OBJECT_IDENTIFIER)
      throw invalid(SUBJECT, 'is a certificate request; take its key with "openssl req -pubkey -noout"')
    for (const name of BEFORE_KEY) body.content(SEQUENCE, name)
    const found = body.within(SEQUENCE, 'key', (info) => readKeyInfo(info, curve))
    body.skipRest()
    return found
  })
  fields.content(SEQUENCE, "issuer's algorithm")
  fields.bitString("issuer's signature")
  return key
}

export function readDerKey(curve: Curve, bytes: Uint8Array): RawKey {
  return DerReader.sequence(bytes, SUBJECT, (fields) => {
    if (fields.isNext(INTEGER)) {
      fields.content(INTEGER, 'first number')
      const isPrivate = fields.isNext(SEQUENCE) || fields.isNext(OCTET_STRING)
      throw invalid(SUBJECT, isPrivate ? IS_PRIVATE : 'is a DER signature or a bare RSA key')
    }
    const inner = fields.firstTagWithin()
    return (inner === VERSION || inner === INTEGER ? readCertificate : readKeyInfo)(fields, curve)
  })
}
