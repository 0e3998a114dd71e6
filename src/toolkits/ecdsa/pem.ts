import { decodeBase64 } from './base64.js'
import { PEM_BEGIN as BEGIN, type Encoded, readBytes, textOf } from './bytes.js'
import type { Curve } from './curves.js'
import { DerReader } from './der.js'
import { invalid, type Subject } from './errors.js'
import { checkCurveParameters } from './named-curve.js'

export const LABELS = { spki: 'PUBLIC KEY', sec1: 'EC PRIVATE KEY', pkcs8: 'PRIVATE KEY' }
const PARAMETERS = 'EC PARAMETERS'
const BASE64 = /^[A-Za-z0-9+/=]*$/

type KeySubject = 'public key' | 'private key'
type KeyBytes = { readonly bytes: Uint8Array; readonly label?: string }

interface Block {
  readonly label: string
  readonly body: string
}

/** As OpenSSL writes it: 64 characters a line, and a final line end. */
export function writePem(label: string, bytes: Uint8Array): string {
  const lines = btoa(String.fromCharCode(...bytes)).replace(/.{1,64}/g, '$&\n')
  return `${BEGIN}${label}-----\n${lines}-----END ${label}-----\n`
}

/** RFC 7468 lets any text stand around the blocks. */
function splitBlocks(text: string, subject: Subject): Block[] {
  return text
    .split(BEGIN)
    .slice(1)
    .map((rest) => {
      const label = /^([A-Z0-9 ]{1,40})-----/.exec(rest)?.[1]
      if (label === undefined) throw invalid(subject, 'a PEM BEGIN line is damaged')
      const end = rest.indexOf(`-----END ${label}-----`, label.length + '-----'.length)
      if (end < 0) throw invalid(subject, `the PEM block has no line -----END ${label}-----`)
      return { label, body: rest.slice(label.length + '-----'.length, end) }
    })
}

function decodeBlock({ label, body }: Block, subject: Subject): Uint8Array {
  const digits = body.replace(/\s/g, '')
  const bytes = BASE64.test(digits) && digits.length % 4 === 0 ? decodeBase64(digits) : undefined
  if (bytes) return bytes
  const stray = /[^A-Za-z0-9+/=]/u.exec(digits)
  const reason = stray ? `has ${JSON.stringify(stray[0])} in its base64` : 'has cut or badly padded base64'
  const note = digits.includes('\\n') ? '; turn each written-out \\n into a line end' : ''
  throw invalid(subject, `the PEM block ${label} ${reason}${note}`)
}

/** The bytes of a key, bare or as PEM. The label is that of the PEM block, if the bytes came from one. */
export function readKeyBytes(key: Encoded, curve: Curve, subject: KeySubject): KeyBytes {
  if (typeof key === 'string' && key.includes(BEGIN)) return readPem(key, curve, subject)
  const bytes = readBytes(key, subject)
  // Secret stores put base64 around a whole PEM file.
  const text = textOf(bytes, subject)
  return text?.includes(BEGIN) ? readPem(text, curve, subject) : { bytes }
}

function readPem(text: string, curve: Curve, subject: KeySubject): KeyBytes {
  const labels = subject === 'public key' ? [LABELS.spki] : [LABELS.pkcs8, LABELS.sec1]
  // A certificate counts only in a file that has no public key.
  const spare = subject === 'public key' ? 'CERTIFICATE' : undefined
  const blocks = splitBlocks(text, subject)
  const own = blocks.filter(({ label }) => labels.includes(label))
  const keys = own.length > 0 ? own : blocks.filter(({ label }) => label === spare)
  if (keys.length > 1) {
    const kind = own.length > 0 ? 'keys' : "certificates (a chain has its owner's first)"
    throw invalid(subject, `the PEM holds ${keys.length} ${kind}, expected one`)
  }
  if (keys.length === 0) {
    const found = blocks.map(({ label }) => label).join(', ')
    throw invalid(subject, `the PEM holds ${found}, expected ${labels.concat(spare ?? []).join(' or ')}`)
  }
  if (keys[0].body.includes('Proc-Type:')) {
    throw invalid(subject, 'the PEM is encrypted; decrypt it with "openssl pkey"')
  }
  for (const block of blocks.filter(({ label }) => label === PARAMETERS)) {
    DerReader.read(decodeBlock(block, subject), subject, PARAMETERS, (reader) =>
      checkCurveParameters(reader, curve),
    )
  }
  return { bytes: decodeBlock(keys[0], subject), label: keys[0].label }
}
