import { ECRECOVER, recoverPublicKey } from '../../../precompiles/ecrecover.js'
import { WORD_BYTES } from '../../../precompiles/wire/input.js'
import { pack } from '../../../precompiles/wire/layout.js'
import { integerBytes } from '../../core/integers.js'
import { assertBytes, isBytes, leftPadded } from '../../support/bytes.js'

/**
 * Recovers a transaction's sender for ethereumjs. Pass it as `customCrypto.ecrecover`.
 *
 * @param hash The 32-byte hash that was signed.
 * @param v 0 or 1, 27 or 28, or the value of EIP-155 if `chainId` is given.
 * @param r The signature's r, big-endian.
 * @param s The signature's s, big-endian.
 * @param chainId The chain ID that `v` includes.
 * @returns The 64-byte public key.
 * @throws {Error} If the signature is invalid.
 */
export function ethereumjsEcrecover(
  hash: Uint8Array,
  v: bigint,
  r: Uint8Array,
  s: Uint8Array,
  chainId?: bigint,
): Uint8Array {
  assertBytes(hash, 'hash')
  if (hash.length !== WORD_BYTES) throw new RangeError(`hash is ${hash.length} bytes, expected ${WORD_BYTES}`)
  const word = integerBytes(BigInt(27 + parity(v, chainId)))
  const input = pack(ECRECOVER.input, { hash, v: word, r: fullWord(r, 'r'), s: fullWord(s, 's') })
  const key = recoverPublicKey(input)
  if (isBytes(key)) return key
  throw new Error(`invalid signature: ${key.part}: ${key.reason}`)
}

function parity(v: bigint, chainId: bigint | undefined): number {
  if (typeof v !== 'bigint') throw new TypeError(`v must be a bigint, got ${typeof v}`)
  if (v === 0n || v === 1n) return Number(v)
  const even = chainId === undefined ? 27n : 35n + 2n * chainId
  if (v === even || v === even + 1n) return Number(v - even)
  throw new RangeError(`v is ${v}, expected 0, 1, ${even} or ${even + 1n}`)
}

/** Transactions hand over r and s without their leading zeros. */
function fullWord(value: Uint8Array, name: string): Uint8Array {
  assertBytes(value, name)
  if (value.length > WORD_BYTES)
    throw new RangeError(`${name} is ${value.length} bytes, expected at most ${WORD_BYTES}`)
  return leftPadded(value, WORD_BYTES)
}
