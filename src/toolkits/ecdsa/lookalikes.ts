import { bytesToHex } from '@noble/hashes/utils.js'
import { kindOf } from '../../support/bytes.js'

// What is refused but can be told from its looks, so that an error can say what it is and what to do.

const BASE58 = '[1-9A-HJ-NP-Za-km-z]'
const TEXTS: readonly (readonly [RegExp, string])[] = [
  [
    /^(?:sk-)?(?:ecdsa-sha2-nistp\d+|ssh-\w+)[ @]/,
    'an OpenSSH key; convert it with "ssh-keygen -e -m PKCS8"',
  ],
  [RegExp(`^[xyzt](?:pub|prv)${BASE58}{107}$`), 'a BIP-32 extended key; derive the key itself from it'],
  [RegExp(`^(?:5|[KL]${BASE58})${BASE58}{50}$`), "a private key in Bitcoin's WIF; give its 32 bytes"],
  [/^(?:[a-z]{3,8} ){11,23}[a-z]{3,8}$/, 'a seed phrase; derive the key itself from it'],
  [/^eyJ[\w-]+\.[\w-]*\.[\w-]+$/, 'a whole JWT or JWS; its signature is the part after the last dot'],
  [/^did:\w+:/, 'a DID; resolve it to its key'],
  [/^[\w.-]+\.eth$/, 'an ENS name; resolve it to its address'],
]

export function textLookalike(text: string): string | undefined {
  return TEXTS.find(([pattern]) => pattern.test(text))?.[1]
}

const RSA = 'an RSA signature'
const SIGNATURE_LENGTHS: Readonly<Record<number, string>> = {
  32: 'a hash, or r or s alone',
  96: 'abi.encode of v, r and s, which go in as { r, s, v }, or a P-384 or BLS signature',
  128: "ECRECOVER's whole input",
  130: 'two signatures in a row, as a Safe takes them',
  132: 'a P-521 signature',
  160: "P256VERIFY's whole input",
  256: RSA,
  384: RSA,
  512: RSA,
}

const KEY_LENGTHS: Readonly<Record<number, string>> = {
  32: 'a private key, an Ed25519 key, or an x without its prefix',
  37: "an assertion's authenticator data, which holds no key",
  48: 'a BLS key',
  49: 'a P-384 key',
  97: 'a P-384 key',
  133: 'a P-521 key',
}

const ERC_6492_SUFFIX = '6492'.repeat(16)

/** Returns a hint to append to a message about a wrong length. */
export function lengthNote(subject: 'signature' | 'public key', bytes: Uint8Array): string {
  if (subject === 'signature' && bytesToHex(bytes.subarray(-32)) === ERC_6492_SUFFIX)
    return "; it is a smart account's ERC-6492 signature, which only its contract can check"
  const kind = (subject === 'signature' ? SIGNATURE_LENGTHS : KEY_LENGTHS)[bytes.length]
  return kind ? `; that is the length of ${kind}` : ''
}

/** Returns a hint to append to a message about a v that gives no recovery bit. */
export function noteOnV(v: bigint): string {
  if (v === 31n || v === 32n) return '; a Safe adds 4 to the v of a message that has the prefix of eth_sign'
  const isOverflow = [2n, 3n, 29n, 30n].includes(v)
  return isOverflow ? '; it says that the nonce point has x = r + order, which no recovery bit can' : ''
}

export function objectLookalike(value: object): string | undefined {
  const has = (...names: string[]): boolean => names.every((name) => name in value)
  if (Array.isArray(value)) return 'a list; give a Uint8Array for bytes, or an object that names the parts'
  if (has('then')) return 'a promise; await it'
  if (kindOf(value) === 'CryptoKey') return 'a CryptoKey; give what crypto.subtle.exportKey makes of it'
  if (ArrayBuffer.isView(value)) return `a ${kindOf(value)}; give a Uint8Array`
  if (Reflect.get(value, 'type') === 'Buffer' && has('data'))
    return 'a Buffer that went through JSON; give Uint8Array.from of its data'
  if (has('nonce', 'to') && !has('r') && !Reflect.get(value, 'sig')) return 'an unsigned transaction'
  if (has('keys') && Array.isArray(Reflect.get(value, 'keys'))) return 'a JWK set; pick one of its keys'
  if (has('version', 'crypto') || has('version', 'Crypto')) return 'an encrypted keystore; decrypt it first'
  return undefined
}
