import { INFINITY, type Point } from '../../core/groups/group.js'
import { msm } from '../../core/groups/msm.js'
import { checkKeys } from '../../support/options.js'
import { Groth16Error } from './errors.js'
import type { FileBytes } from './file-bytes.js'
import { g1ToJson, g2ToJson, type Proof, type VerificationKey } from './json.js'
import { randomScalar, scalarAt } from './scalars.js'
import { type PointList, StoredPoints } from './stored-points.js'
import { computeSums, type ProveOptions, type Query, type Sums } from './sums.js'
import { pause } from './threads/task-queue.js'
import { verify } from './verify.js'
import { witnessFor } from './wtns.js'
import { type ProvingKey, parseZkey, verificationKeyOf } from './zkey.js'

/** The result of `prove`, in the form that snarkjs writes. */
export interface ProveResult {
  readonly proof: Required<Proof>
  readonly publicSignals: string[]
}

const MAX_THREADS = 256

/**
 * Computes a Groth16 proof, and verifies it before returning it. It does not run in constant time. The files must not
 * change until the promise settles.
 *
 * @param zkey The bytes of a .zkey file.
 * @param wtns The bytes of a .wtns file.
 * @param options The number of threads, a progress callback, and a signal to cancel the proof.
 * @throws {Groth16Error} If a file is malformed, or the witness does not satisfy the circuit.
 * @example
 * ```js
 * import { readFileSync } from 'node:fs'
 * import { prove } from 'evm-precompiles/groth16'
 *
 * const circuit = 'node_modules/evm-precompiles/examples/circuit/one'
 * const { publicSignals } = await prove(readFileSync(`${circuit}.zkey`), readFileSync(`${circuit}.wtns`))
 * console.log(publicSignals[0]) // 35
 * ```
 */
export async function prove(
  zkey: FileBytes,
  wtns: FileBytes,
  options: ProveOptions = {},
): Promise<ProveResult> {
  checkOptions(options)
  const { signal } = options
  signal?.throwIfAborted()
  const key = parseZkey(zkey)
  const witness = witnessFor(key, 'zkey', wtns)
  await pause(signal)
  const verificationKey = verificationKeyOf(key)
  await pause(signal)
  const publicSignals = Array.from({ length: key.publicSignals }, (_, i) => String(scalarAt(witness, i + 1)))
  const sums = await computeSums(key, witness, options)
  const proof = blind(key, sums)
  await pause(signal)
  requireValid(verificationKey, publicSignals, proof)
  options.onProgress?.(1)
  return { proof, publicSignals }
}

function checkOptions(options: ProveOptions): void {
  checkKeys(options, 'prove options', ['threads', 'onProgress', 'signal'])
  const { threads = 1, onProgress }: ProveOptions = options
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS) {
    throw new RangeError(`threads must be a whole number from 1 to ${MAX_THREADS}, got ${String(threads)}`)
  }
  if (options.signal !== undefined && typeof options.signal?.throwIfAborted !== 'function')
    throw new TypeError('signal must be an AbortSignal')
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw new TypeError(`onProgress must be a function, got ${typeof onProgress}`)
  }
}

/** Groth, eprint 2016/260, section 3.2. In C, the s · δ within B cancels against - r · s · δ, so both are left out. */
function blind(key: ProvingKey, sums: Sums): Required<Proof> {
  const codecs = key.curve.codecs()
  const { curve } = codecs
  const { kernel, g1, g2 } = curve
  const [r, s] = [randomScalar(curve.data.order), randomScalar(curve.data.order)]
  const single = (list: PointList): Point => new StoredPoints(curve, list).subgroupPoint(0)
  function plus(query: Query, ...points: Point[]): Point {
    const codec = codecs[key[query].group]
    const pieces = sums[query].map((bytes) => codec.readPoint(bytes, { part: query, offset: 0 }))
    return [...points, ...pieces].reduce((sum, point) => codec.group.addAffine(sum, point), INFINITY)
  }
  return kernel.scope(() => {
    const a = plus('a', single(key.alpha1), msm(g1, [single(key.delta1)], [r]))
    const b = plus('b2', single(key.beta2), msm(g2, [single(key.delta2)], [s]))
    const c = plus('c', plus('h'), msm(g1, [a, plus('b1', single(key.beta1))], [s, r]))
    return {
      pi_a: g1ToJson(kernel, a),
      pi_b: g2ToJson(kernel, b),
      pi_c: g1ToJson(kernel, c),
      protocol: 'groth16',
      curve: key.curve.name,
    }
  })
}

/** A .zkey lacks the matrix C, so a wrong witness of the right length shows only in the proof. */
function requireValid(key: VerificationKey, publicSignals: string[], proof: Proof): void {
  try {
    if (verify(key, publicSignals, proof)) return
  } catch (error) {
    if (!(error instanceof Groth16Error)) throw error
    throw new Groth16Error('invalid-point', 'zkey', 'one of its points is outside the prime-order subgroup')
  }
  const reason =
    'it does not satisfy the circuit of the .zkey, or the .zkey is damaged; check it against the .r1cs'
  throw new Groth16Error('mismatch', 'wtns', reason)
}
