import { sha256 } from '@noble/hashes/sha2.js'
import { hexToBytes } from '@noble/hashes/utils.js'
import { BLS12_381 } from '../src/core/curves/bls12-381.js'
import { INFINITY } from '../src/core/groups/group.js'
import { bls12381 } from '../src/core/instances.js'
import { readInteger, writeInteger } from '../src/core/integers.js'
import { KzgVerifier } from '../src/core/kzg-verifier.js'
import { assertBytes } from '../src/support/bytes.js'
import { lazy } from '../src/support/lazy.js'
import { compressedLength, decompressSubgroupPoint } from './wire/compressed-points.js'
import type { Description } from './wire/description.js'
import { type Location, PrecompileError } from './wire/errors.js'
import { requireLength, WORD_BYTES } from './wire/input.js'
import { type FixedFormat, HASH, WORD } from './wire/layout.js'

export const FIELD_ELEMENTS_PER_BLOB = 4096
const HASH_VERSION = 0x01
const INPUT_BYTES = 192

const VERSIONED_HASH: Location = { part: 'versioned hash', offset: 0 }
const Z: Location = { part: 'z', offset: 32 }
const Y: Location = { part: 'y', offset: 64 }
const COMMITMENT: Location = { part: 'commitment', offset: 96 }
const PROOF: Location = { part: 'proof', offset: 144 }

/** The part of a trusted setup that point evaluation needs. */
export interface KzgSetup {
  /** The secret times the generator of G2, as 96 compressed bytes: entry 1 of the setup's `g2_monomial`. */
  readonly secretG2: Uint8Array
}

/** This point comes from mainnet's KZG ceremony. */
const MAINNET_SECRET_G2 =
  'b5bfd7dd8cdeb128843bc287230af38926187075cbfbefa81009a2ce615ac53d2914e5870cb452d2afaaab24f3499f72185cbfee53492714734429b7b38608e23926c911cceceac9a36851477ba4c60b087041de621000edc98edada20c1def2'

export function versionedHash(commitment: Uint8Array): Uint8Array {
  return sha256(commitment).fill(HASH_VERSION, 0, 1)
}

/** A bad setup is a misuse and not a failed call, so it is no PrecompileError. */
function verifierFor(secretG2: Uint8Array): KzgVerifier {
  const part = 'kzgSetup.secretG2'
  assertBytes(secretG2, part)
  const curve = bls12381()
  const length = compressedLength(curve.g2)
  if (secretG2.length !== length)
    throw new RangeError(`${part} is ${secretG2.length} bytes, expected ${length}`)
  return curve.kernel.scope(() => {
    try {
      const point = decompressSubgroupPoint(curve.g2, secretG2, { part, offset: 0 })
      if (point === INFINITY) throw new RangeError(`${part} is the point at infinity`)
      return new KzgVerifier(curve, point)
    } catch (cause) {
      throw cause instanceof PrecompileError ? new RangeError(cause.message, { cause }) : cause
    }
  })
}

function readScalar(input: Uint8Array, at: Location, order: bigint): bigint {
  const value = readInteger(input, at.offset, WORD_BYTES)
  if (value >= order) throw new PrecompileError('not-in-field', 'not below the group order', at)
  return value
}

function evaluate(input: Uint8Array, verifier: () => KzgVerifier): Uint8Array {
  requireLength(input, INPUT_BYTES)
  if (!versionedHash(input.subarray(COMMITMENT.offset, PROOF.offset)).every((byte, i) => byte === input[i])) {
    throw new PrecompileError(
      'hash-mismatch',
      'not 0x01 and the last 31 bytes of the SHA-256 of the commitment',
      VERSIONED_HASH,
    )
  }
  const { g1 } = bls12381()
  const z = readScalar(input, Z, g1.order)
  const y = readScalar(input, Y, g1.order)
  g1.kernel.scope(() => {
    const commitment = decompressSubgroupPoint(g1, input, COMMITMENT)
    const proof = decompressSubgroupPoint(g1, input, PROOF)
    if (!verifier().verify(commitment, z, y, proof)) {
      throw new PrecompileError(
        'invalid-proof',
        'does not show that the committed polynomial is y at z',
        PROOF,
      )
    }
  })
  const output = new Uint8Array(2 * WORD_BYTES)
  writeInteger(output, 0, WORD_BYTES, BigInt(FIELD_ELEMENTS_PER_BLOB))
  writeInteger(output, WORD_BYTES, WORD_BYTES, g1.order)
  return output
}

const mainnetVerifier = /* @__PURE__ */ lazy(() => verifierFor(hexToBytes(MAINNET_SECRET_G2)))

/**
 * KZG_POINT_EVALUATION (0x0a, EIP-4844) checks that a blob's polynomial has the value y at z, with mainnet's setup. It
 * charges no gas.
 *
 * @param input 192 bytes: the versioned hash, z, y, the commitment and the proof.
 * @returns Two constant words: the number of elements in a blob, and the field's modulus.
 * @throws {PrecompileError} If the input is malformed, the hash does not belong to the commitment, or the proof is
 * false.
 */
export function kzgPointEvaluation(input: Uint8Array): Uint8Array {
  return evaluate(input, mainnetVerifier)
}

/** The precompile for a network with a setup of its own. */
export function kzgPointEvaluationWith(setup: KzgSetup): (input: Uint8Array) => Uint8Array {
  const verifier = verifierFor(setup?.secretG2)
  return (input) => evaluate(input, () => verifier)
}

const SCALAR: FixedFormat<'integer'> = { kind: 'integer', bytes: WORD_BYTES, modulus: () => BLS12_381.order }
export const COMPRESSED_POINT: FixedFormat<'bytes'> = { kind: 'bytes', bytes: 48 }

export const KZG_POINT_EVALUATION = {
  name: 'kzgPointEvaluation',
  standardName: 'KZG_POINT_EVALUATION',
  aliases: ['pointEvaluation'],
  vectorFiles: ['verify_kzg_proof'],
  address: 0x0a,
  eip: 4844,
  input: {
    parts: [
      { name: 'versioned hash', key: 'versionedHash', format: HASH },
      { name: 'z', key: 'z', format: SCALAR },
      { name: 'y', key: 'y', format: SCALAR },
      { name: 'commitment', key: 'commitment', format: COMPRESSED_POINT },
      { name: 'proof', key: 'proof', format: COMPRESSED_POINT },
    ],
  },
  output: {
    parts: [
      { name: 'field elements per blob', key: 'fieldElementsPerBlob', format: WORD },
      { name: 'modulus', key: 'modulus', format: WORD },
    ],
  },
  run: kzgPointEvaluation,
} as const satisfies Description
