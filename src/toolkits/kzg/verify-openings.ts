import { msm } from '../../core/groups/msm.js'
import { bls12381 } from '../../core/instances.js'
import { blobChallenge, type OpeningClaim, openingsChallenge } from './challenges.js'
import { type BytesOrHex, type List, readBlob, readPoint, readRows, readScalar } from './input.js'
import { evaluate } from './polynomial.js'
import { powers } from './roots.js'
import { TrustedSetup } from './setup.js'

// EIP-4844's verifications. They need one point of the setup.

/** An item's name: "proof" alone, and "proofs[3]" in a batch. */
function nameOf(noun: string, position?: number): string {
  return position === undefined ? noun : `${noun}s[${position}]`
}

function readOpening([commitment, z, y, proof]: List, position?: number): OpeningClaim {
  return {
    commitment: readPoint(commitment, nameOf('commitment', position)),
    z: readScalar(z, nameOf('z', position)),
    y: readScalar(y, nameOf('y', position)),
    proof: readPoint(proof, nameOf('proof', position)),
  }
}

function readBlobClaim([blob, commitment, proof]: List, position?: number): OpeningClaim {
  const bytes = readBlob(blob, nameOf('blob', position))
  const points = {
    commitment: readPoint(commitment, nameOf('commitment', position)),
    proof: readPoint(proof, nameOf('proof', position)),
  }
  const z = blobChallenge(bytes, points.commitment.bytes)
  return { ...points, z, y: evaluate(bytes, z) }
}

/** With the powers of the challenge as weights, the claims add up to one opening at zero. */
function verify(setup: TrustedSetup, read: () => OpeningClaim[]): boolean {
  const { verifier } = TrustedSetup.partsOf(setup)
  const { g1, kernel } = bls12381()
  return kernel.scope(() => {
    const claims = read()
    if (claims.length === 1) {
      const [{ commitment, z, y, proof }] = claims
      return verifier().verify(commitment.point, z, y, proof.point)
    }
    const weights = powers(openingsChallenge(claims), claims.length)
    const proofs = claims.map(({ proof }) => proof.point)
    const commitment = msm(
      g1,
      [...claims.map((claim) => claim.commitment.point), ...proofs],
      [...weights, ...claims.map(({ z }, i) => (z * weights[i]) % g1.order)],
    )
    const y = claims.reduce((sum, claim, i) => (sum + claim.y * weights[i]) % g1.order, 0n)
    return verifier().verify(commitment, 0n, y, msm(g1, proofs, weights))
  })
}

export function verifyOpening(
  setup: TrustedSetup,
  commitment: BytesOrHex,
  z: BytesOrHex,
  y: BytesOrHex,
  proof: BytesOrHex,
): boolean {
  return verify(setup, () => [readOpening([commitment, z, y, proof])])
}

export function verifyOpenings(
  setup: TrustedSetup,
  commitments: List,
  zs: List,
  ys: List,
  proofs: List,
): boolean {
  return verify(setup, () =>
    readRows({ commitments, zs, ys, proofs }, (i) =>
      readOpening([commitments[i], zs[i], ys[i], proofs[i]], i),
    ),
  )
}

export function verifyBlob(
  setup: TrustedSetup,
  blob: BytesOrHex,
  commitment: BytesOrHex,
  proof: BytesOrHex,
): boolean {
  return verify(setup, () => [readBlobClaim([blob, commitment, proof])])
}

export function verifyBlobs(setup: TrustedSetup, blobs: List, commitments: List, proofs: List): boolean {
  return verify(setup, () =>
    readRows({ blobs, commitments, proofs }, (i) => readBlobClaim([blobs[i], commitments[i], proofs[i]], i)),
  )
}
