import { WORD_BYTES } from '../../../../precompiles/wire/input.js'
import { itemBytes, unpack } from '../../../../precompiles/wire/layout.js'
import { integerBytes, readInteger } from '../../../core/integers.js'
import { knownChain } from '../../../engine/chains/choose.js'
import { joinBytes } from '../../../support/bytes.js'
import type { HintCode } from '../hint.js'
import { BIT_REVERSED, LITTLE_ENDIAN } from './byte-orders.js'
import { V_LAST } from './part-orders.js'
import { countAt, fitsExactly, guess, isSmall, type Repair, repair, type Setting, withParts } from './rule.js'
import { personalHash, withV } from './signatures.js'

// ECRECOVER's v. Half of all r recover some key, so without the expected signer a rule needs evidence in the bytes.

const SIGNATURE_BYTES = 2 * WORD_BYTES + 1
const PLAIN_V = [27, 28, 0, 1]
/** Safe adds 4 to mark a signature that `eth_sign` made. */
const SAFE_V = [31, 32]
const PACKED_V = 'v is 1 byte long, as abi.encodePacked writes a uint8, but must be 32'

/** EIP-2294 bounds chain IDs so that v fits 64 bits. */
function chainOf(v: bigint): bigint | undefined {
  return v >= 37n && v < 2n ** 64n ? (v - 35n) / 2n : undefined
}

/** Most bytes are the EIP-155 v of some chain, so a lone byte counts only for a known one. */
function isLikelyV(byte: number): boolean {
  const chain = chainOf(BigInt(byte))
  return chain ? knownChain(chain) !== undefined : [...PLAIN_V, ...SAFE_V].includes(byte)
}

/** The input, if these 65 bytes have their v at that end. */
function fromPacked(hash: Uint8Array, signature: Uint8Array, end: 'first' | 'last'): [v: number, Uint8Array] {
  const [v, rest] =
    end === 'first'
      ? [signature[0], signature.subarray(1)]
      : [signature[SIGNATURE_BYTES - 1], signature.subarray(0, -1)]
  return [v, withV(v, joinBytes([hash, rest]))]
}

/** The 65 bytes of a signature, straight after the hash or before it. */
export function* packedSignature(input: Uint8Array, { isProvable }: Setting): Iterable<Repair> {
  if (input.length !== WORD_BYTES + SIGNATURE_BYTES) return
  for (const [end, code, message] of [
    ['first', 'packed-number', PACKED_V],
    ['last', 'v-last', V_LAST],
  ] as const) {
    const [v, repaired] = fromPacked(input.subarray(0, WORD_BYTES), input.subarray(WORD_BYTES), end)
    if (isProvable || isLikelyV(v)) yield repair(repaired, code, message)
  }
  for (const end of ['first', 'last'] as const) {
    const [v, repaired] = fromPacked(input.subarray(SIGNATURE_BYTES), input.subarray(0, SIGNATURE_BYTES), end)
    const given = end === 'first' ? 'v, r, s' : 'r, s, v'
    const hints = [
      { code: 'wrong-order', message: `the order is ${given}, hash, but must be hash, v, r, s` },
      { code: 'packed-number', message: PACKED_V },
    ] as const
    if (isProvable || PLAIN_V.includes(v)) yield { input: repaired, hints, confidence: 'weak' }
  }
}

/** The 65 bytes were cut up as if v stood at their other end, so r and s are each off by a byte. */
export function* splitSignature(input: Uint8Array, { layout, isProvable }: Setting): Iterable<Repair> {
  if (!fitsExactly(layout, input) || countAt(input, WORD_BYTES) > 0xff) return
  const { hash, v: word, r, s } = unpack(layout, input)
  if (isSmall(r) || isSmall(s)) return
  const byte = word.subarray(-1)
  for (const [end, signature, how] of [
    ['first', [r, s, byte], 'packed as v, r, s, but was split as r, s, v'],
    ['last', [byte, r, s], 'packed as r, s, v, but was split as v, r, s'],
  ] as const) {
    const [v, repaired] = fromPacked(hash, joinBytes(signature), end)
    if (isProvable || PLAIN_V.includes(v))
      yield repair(repaired, 'signature-split', `the signature was ${how}`)
  }
}

export function* otherV(input: Uint8Array, { layout, isProvable }: Setting): Iterable<Repair> {
  if (input.length < itemBytes(layout)) return
  const { hash, v: word, r, s } = unpack(layout, input)
  const v = readInteger(word)
  const as = (right: bigint, code: HintCode, what: string, signed = hash): Repair =>
    repair(
      withParts(layout, input, { hash: signed, v: integerBytes(right) }),
      code,
      `v is ${what}, but must be the number ${right}`,
    )

  if (v <= 1n) yield as(27n + v, 'v-is-parity', `the recovery bit ${v}`)
  // As EIP-155's v, these have the other parity, and would recover a stranger.
  if (v === 54n || v === 55n)
    yield as(v - 27n, 'v-raised-twice', `${v}, the recovery bit with 27 added twice`)
  if (SAFE_V.includes(Number(v))) {
    const what = `${v}, with the 4 that Safe adds for eth_sign`
    yield as(v - 4n, 'v-is-safe', `${what}, which signs the hash behind EIP-191's prefix`, personalHash(hash))
    if (isProvable) yield as(v - 4n, 'v-is-safe', what)
  }
  const chain = chainOf(v)
  const name = chain && knownChain(chain)?.name
  // In a longer input, the word is more likely an offset or a length.
  if (chain && (name || isProvable || fitsExactly(layout, input))) {
    const what = `${v}, the EIP-155 form for chain ${chain} (${name ?? 'if there is such a chain'})`
    yield { ...as(27n + ((v - 35n) % 2n), 'v-is-eip155', what), confidence: 'weak' }
  }
  const isRight = (number: Uint8Array): boolean => [27, 28].includes(countAt(number, 0))
  if (isRight(LITTLE_ENDIAN.undo(word)))
    yield as(BigInt(word[0]), 'v-left-aligned', "in its word's first byte, as a bytes1 would be")
  // Mirrored within its byte, 28 is 56, which is far more likely the EIP-155 v of chain 10.
  for (const { code, description, undo } of [LITTLE_ENDIAN, BIT_REVERSED]) {
    if (!isRight(undo(word))) continue
    const repaired = withParts(layout, input, { v: undo(word), r: undo(r), s: undo(s) })
    yield repair(repaired, code, `v, r and s are ${description}${isProvable ? '' : '; check the hash too'}`)
  }
}

/** Only the signer tells which of the two keys was meant. */
export function* otherParity(input: Uint8Array, { layout, isProvable }: Setting): Iterable<Repair> {
  if (!isProvable) return
  const v = countAt(input, WORD_BYTES)
  if (fitsExactly(layout, input) && (v === 27 || v === 28)) {
    const other = 27 + 28 - v
    const message = `v must be ${other}: it changes whenever s is replaced by its negative`
    yield guess(withParts(layout, input, { v: integerBytes(BigInt(other)) }), 'v-flipped', message)
  }
  if (input.length !== 3 * WORD_BYTES) return
  const compact = new Uint8Array(input)
  const parity = compact[2 * WORD_BYTES] >> 7
  compact[2 * WORD_BYTES] &= 0x7f
  const message = "the signature is in EIP-2098's compact form, but v needs a word of its own before r"
  yield repair(withV(27 + parity, compact), 'compact-signature', message)
  for (const missing of [27, 28])
    yield repair(withV(missing, input), 'v-missing', `v is missing: ${missing} must stand before r`)
}
