import { keccak_256 } from '@noble/hashes/sha3.js'
import { INFINITY } from '../src/core/groups/group.js'
import { secp256k1 } from '../src/core/instances.js'
import { isAllZero, isBytes } from '../src/support/bytes.js'
import type { Description } from './wire/description.js'
import type { Rejection } from './wire/errors.js'
import { padded, WORD_BYTES } from './wire/input.js'
import { HASH, WORD } from './wire/layout.js'
import { rangeRejection } from './wire/signature.js'

const V_OFFSET = 32
const R_OFFSET = 64
const WORDS = { digest: 0, r: R_OFFSET, s: 96 }
const INPUT_BYTES = 128
const ADDRESS_PADDING = 12

/** The 64-byte public key for an input of ECRECOVER, or why there is none. */
export function recoverPublicKey(input: Uint8Array): Uint8Array | Rejection {
  const bytes = padded(input, INPUT_BYTES)
  const v = bytes[R_OFFSET - 1]
  if (!isAllZero(bytes, V_OFFSET, WORD_BYTES - 1) || (v !== 27 && v !== 28)) {
    return { part: 'v', offset: V_OFFSET, reason: 'must be 27 or 28' }
  }
  const curve = secp256k1()
  const outOfRange = rangeRejection(curve, bytes, WORDS)
  if (outOfRange) return outOfRange

  const { kernel } = curve.group
  return kernel.scope(() => {
    const noncePoint = curve.pointWithX(bytes, R_OFFSET, v === 28)
    if (noncePoint === undefined)
      return { part: 'r', offset: R_OFFSET, reason: 'not the x of any point of the curve' }
    const key = curve.recover(bytes, WORDS, noncePoint)
    if (key === INFINITY)
      return { part: 'signature', offset: R_OFFSET, reason: 'recovers the point at infinity' }
    return curve.encodePoint(key)
  })
}

/**
 * ECRECOVER (0x01) recovers the address that signed a hash on secp256k1. It charges no gas.
 *
 * @param input The words hash, v, r and s. Missing bytes count as zeros, and further bytes are ignored.
 * @returns The address as a word, or no bytes if the signature is invalid.
 * @example
 * ```js
 * import { ecrecover } from 'evm-precompiles'
 *
 * // v must be 27 or 28, so this signature is invalid.
 * console.log(ecrecover(new Uint8Array(128)).length) // 0
 * ```
 */
export function ecrecover(input: Uint8Array): Uint8Array {
  const key = recoverPublicKey(input)
  return isBytes(key) ? keccak_256(key).fill(0, 0, ADDRESS_PADDING) : new Uint8Array(0)
}

export const ECRECOVER = {
  name: 'ecrecover',
  standardName: 'ECREC',
  address: 0x01,
  input: {
    padded: true,
    parts: [
      { name: 'hash', key: 'hash', format: HASH },
      { name: 'v', key: 'v', format: WORD },
      { name: 'r', key: 'r', format: WORD },
      { name: 's', key: 's', format: WORD },
    ],
  },
  output: {
    whenEmpty: null,
    parts: [{ name: 'signer', format: { kind: 'address', bytes: WORD_BYTES, padding: ADDRESS_PADDING } }],
  },
  run: ecrecover,
  rejection(input: Uint8Array): Rejection | undefined {
    const key = recoverPublicKey(input)
    return isBytes(key) ? undefined : key
  },
} as const satisfies Description
