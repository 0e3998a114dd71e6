import {
  COMPRESSED_POINT,
  FIELD_ELEMENTS_PER_BLOB,
  versionedHash,
} from '../../../../precompiles/kzg-point-evaluation.js'
import { INFINITY_FLAGS } from '../../../../precompiles/wire/compressed-points.js'
import { WORD_BYTES } from '../../../../precompiles/wire/input.js'
import { itemBytes, type Layout, unpack } from '../../../../precompiles/wire/layout.js'
import { BLS12_381 } from '../../../core/curves/bls12-381.js'
import { integerBytes, raiseMod, readInteger } from '../../../core/integers.js'
import { equalBytes, isAllZero, joinBytes } from '../../../support/bytes.js'
import { lazy } from '../../../support/lazy.js'
import { listed } from '../../../support/words.js'
import { fitsExactly, type Repair, repair, type Setting, withParts } from './rule.js'

// EIP-4844: element i of a blob is its polynomial's value at ω^j, where j is i with its 12 bits reversed.

const INDEX_BITS = 12
const PRIMITIVE_ROOT = 7n
/** Below this, an exponent of ω is more likely an index than the reversal of one. */
const LOW_INDICES = 128

function rootToThe(exponent: number): bigint {
  const { order } = BLS12_381
  return raiseMod(PRIMITIVE_ROOT, ((order - 1n) / BigInt(FIELD_ELEMENTS_PER_BLOB)) * BigInt(exponent), order)
}

function reversed(index: number): number {
  return Number.parseInt([...index.toString(2).padStart(INDEX_BITS, '0')].reverse().join(''), 2)
}

const exponents = /* @__PURE__ */ lazy(() => {
  const [root, table] = [rootToThe(1), new Map<bigint, number>()]
  for (let power = 1n; !table.has(power); power = (power * root) % BLS12_381.order)
    table.set(power, table.size)
  return table
})

/** The j for which z is ω^j, if there is one. */
function exponentOf(layout: Layout, input: Uint8Array): number | undefined {
  return exponents().get(readInteger(unpack(layout, input).z))
}

function atElement(layout: Layout, input: Uint8Array, index: number): Uint8Array {
  return withParts(layout, input, { z: integerBytes(rootToThe(reversed(index))) })
}

/** Which element of the blob z stands for, if any. */
export function blobElement(layout: Layout, input: Uint8Array): string | undefined {
  const exponent = fitsExactly(layout, input) ? exponentOf(layout, input) : undefined
  if (exponent === undefined) return undefined
  return `ω^${exponent}: after the bit reversal, element ${reversed(exponent)} of the blob`
}

/** A library's `verify_kzg_proof` takes the same arguments but for the hash, with the commitment first. */
export function* missingVersionedHash(input: Uint8Array, { layout }: Setting): Iterable<Repair> {
  if (input.length !== itemBytes(layout) - WORD_BYTES) return
  const message = "the commitment's versioned hash must come first"
  for (const start of [2 * WORD_BYTES, 0]) {
    const hash = versionedHash(input.subarray(start, start + COMPRESSED_POINT.bytes))
    yield repair(joinBytes([hash, input]), 'versioned-hash', message)
  }
}

/** A constant blob has infinity for its proofs, and an empty one for its commitment too. */
export function* zerosForInfinity(input: Uint8Array, { layout }: Setting): Iterable<Repair> {
  if (!fitsExactly(layout, input)) return
  const copy = new Uint8Array(input)
  const views = unpack(layout, copy)
  const keys = ['commitment', 'proof'].filter((key) => isAllZero(views[key], 0, COMPRESSED_POINT.bytes))
  // Zeros throughout are more likely a buffer that was never filled.
  if (keys.length === 0 || isAllZero(input, 0, WORD_BYTES)) return
  for (const key of keys) views[key][0] = INFINITY_FLAGS
  yield repair(copy, 'infinity-form', `${listed(keys)}: infinity is all zeros, but here must begin with 0xc0`)
}

export function* wrongVersionedHash(input: Uint8Array, { layout }: Setting): Iterable<Repair> {
  if (!fitsExactly(layout, input)) return
  const parts = unpack(layout, input)
  const right = versionedHash(parts.commitment)
  if (equalBytes(right, parts.versionedHash)) return
  const rule = isAllZero(input, 0, WORD_BYTES)
    ? 'the versioned hash is zero, as blobhash(i) is when the transaction has no such blob; a forge test sets it with vm.blobhashes'
    : 'the versioned hash must be the SHA-256 of the commitment with 0x01 for its first byte'
  yield repair(withParts(layout, input, { versionedHash: right }), 'versioned-hash', rule)
}

export function* unreducedScalars(input: Uint8Array, { layout }: Setting): Iterable<Repair> {
  if (!fitsExactly(layout, input)) return
  const copy = new Uint8Array(input)
  const views = unpack(layout, copy)
  const keys = ['z', 'y'].filter((key) => readInteger(views[key]) >= BLS12_381.order)
  if (keys.length === 0) return
  for (const key of keys) views[key].set(integerBytes(readInteger(views[key]) % BLS12_381.order))
  yield repair(copy, 'not-reduced', `${listed(keys)} must be reduced modulo the group order first`)
}

function withoutReversal(layout: Layout, input: Uint8Array, exponent: number): Repair {
  const message = `z is ω^${exponent}, the point of element ${reversed(exponent)}; a blob is in bit-reversed order, so element ${exponent} is at ω^${reversed(exponent)}`
  return repair(atElement(layout, input, exponent), 'z-not-bit-reversed', message)
}

export function* otherZ(input: Uint8Array, { layout }: Setting): Iterable<Repair> {
  if (!fitsExactly(layout, input)) return
  const index = Number(readInteger(unpack(layout, input).z))
  if (index < FIELD_ELEMENTS_PER_BLOB) {
    const message = `z is the index ${index}, but must be that element's point, ω^${reversed(index)}`
    yield repair(atElement(layout, input, index), 'z-is-index', message)
  }
  const exponent = exponentOf(layout, input)
  if (exponent !== undefined && exponent !== reversed(exponent))
    yield withoutReversal(layout, input, exponent)
}

/** For a proof that holds. Every ω^j opens some element, so only a low j is suspect. */
export function* suspectZ(input: Uint8Array, { layout }: Setting): Iterable<Repair> {
  const exponent = exponentOf(layout, input)
  if (exponent !== undefined && exponent < Math.min(LOW_INDICES, reversed(exponent)))
    yield withoutReversal(layout, input, exponent)
}
