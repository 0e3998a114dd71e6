import type { Handle } from '../../core/formulas/formula.js'
import { INFINITY, type Point } from '../../core/groups/group.js'
import type { Kernel } from '../../core/kernel/kernel.js'
import type { FileBytes } from './file-bytes.js'

// The JSON that snarkjs writes. Numbers are decimal text, and a point is [x, y, 1], or [0, 1, 0] for infinity.
// An element of Fp2 has its real part first. The types are loose so that an imported .json file fits them.

/** A proof in the form of snarkjs's proof.json. */
export interface Proof {
  readonly pi_a: readonly string[]
  readonly pi_b: readonly (readonly string[])[]
  readonly pi_c: readonly string[]
  readonly protocol?: string
  readonly curve?: string
}

/** A verification key in the form of snarkjs's verification_key.json. */
export interface VerificationKey {
  readonly protocol?: string
  readonly curve: string
  readonly nPublic?: number
  readonly vk_alpha_1: readonly string[]
  readonly vk_beta_2: readonly (readonly string[])[]
  readonly vk_gamma_2: readonly (readonly string[])[]
  readonly vk_delta_2: readonly (readonly string[])[]
  /** The pairing of alpha and beta. A verifier on the precompiles has no use for it. */
  readonly vk_alphabeta_12?: readonly (readonly (readonly string[])[])[]
  readonly IC: readonly (readonly string[])[]
}

/** A verification key as snarkjs 0.1 wrote it. */
export interface OldVerificationKey extends Omit<VerificationKey, 'curve' | 'vk_alpha_1'> {
  readonly curve?: string
  readonly vk_alfa_1: readonly string[]
}

/** The public signals, in the form of snarkjs's public.json. */
export type PublicSignals = readonly (string | bigint | number)[]

/** A parsed value, or the text or bytes of its file. */
export type Json<T> = T | string | FileBytes

type Integer = string | bigint | number
type Words = readonly (Integer | Words)[]

/** A verification key of snarkjs or gnark. */
export type KeyLike = Json<
  VerificationKey | OldVerificationKey | { readonly G1: object; readonly G2: object }
>

/** A list of public signals, or, with a key of gnark, its public witness as an object. */
export type SignalsLike = Json<PublicSignals | Readonly<Record<string, Integer | object>>>

/** A proof of snarkjs or gnark, or a BN254 proof as a Solidity verifier takes it. */
export type ProofLike = Json<
  | Proof
  | { readonly Ar: object; readonly Bs: object; readonly Krs: object }
  | Words
  | { readonly points: Words }
  | { readonly data: string; readonly args: Words }
>

function pairAt(kernel: Kernel, first: Handle, index: number): string[] {
  return [0, 1].map((i) => String(kernel.get(first + (2 * index + i) * kernel.stride)))
}

export function g1ToJson(kernel: Kernel, point: Point): string[] {
  return point === INFINITY ? ['0', '1', '0'] : [...pairAt(kernel, point, 0), '1']
}

export function g2ToJson(kernel: Kernel, point: Point): string[][] {
  if (point === INFINITY) return g1ToJson(kernel, point).map((real) => [real, '0'])
  return [pairAt(kernel, point, 0), pairAt(kernel, point, 1), ['1', '0']]
}

export function targetToJson(kernel: Kernel, element: Handle): string[][][] {
  return [0, 3].map((half) => [0, 1, 2].map((i) => pairAt(kernel, element, half + i)))
}
