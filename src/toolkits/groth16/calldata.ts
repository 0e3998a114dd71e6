import { joinBytes } from '../../support/bytes.js'
import { type Hex, toHex } from '../../support/hex.js'
import { CURVES } from './curves.js'
import { Groth16Error } from './errors.js'
import type { Json, ProofLike, PublicSignals } from './json.js'
import { verifierSelector } from './solidity-proof.js'
import { encodeProof, encodeSignals } from './statement.js'

/** A call of `verifyProof` in the contract that `snarkjs zkey export solidityverifier` writes. */
export interface SolidityCalldata {
  /** The selector and the arguments, for a transaction or `eth_call`. */
  readonly data: Hex
  /** The arguments alone, for a library that encodes them. */
  readonly args: readonly [a: [Hex, Hex], b: [[Hex, Hex], [Hex, Hex]], c: [Hex, Hex], publicSignals: Hex[]]
}

/**
 * Formats a BN254 proof for `verifyProof` in snarkjs's Solidity verifier.
 *
 * @param publicSignals The public signals: parsed JSON, its text, or its bytes.
 * @param proof The proof of snarkjs or gnark, or a BN254 proof as `uint256[8]`, 256 bytes or calldata.
 * @returns The calldata as `data`, and the arguments for viem or ethers as `args`.
 * @throws {Groth16Error} If an argument is malformed, or the proof is on another curve.
 */
export function solidityCalldata(publicSignals: Json<PublicSignals>, proof: ProofLike): SolidityCalldata {
  const encoded = encodeProof(proof, CURVES.bn128, "snarkjs's Solidity verifier")
  const { a, b, c } = encoded
  const signals = encodeSignals(publicSignals, CURVES.bn128, encoded)
  if (signals.length === 0) {
    const reason = "there are none, and snarkjs's Solidity verifier does not compile without one"
    throw new Groth16Error('unsupported', 'publicSignals', reason)
  }
  const selector = verifierSelector(signals.length)
  const pair = (bytes: Uint8Array): [Hex, Hex] => [
    toHex(bytes.subarray(0, 32)),
    toHex(bytes.subarray(32, 64)),
  ]
  return {
    // Arrays of fixed size lie in place, so the arguments are just the points as EIP-197 has them.
    data: toHex(joinBytes([selector, a.bytes, b.bytes, c.bytes, ...signals])),
    args: [pair(a.bytes), [pair(b.bytes), pair(b.bytes.subarray(64))], pair(c.bytes), signals.map(toHex)],
  }
}
