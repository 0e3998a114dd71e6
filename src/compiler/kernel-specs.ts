import { BLS12_381 } from '../core/curves/bls12-381.js'
import { BN254 } from '../core/curves/bn254.js'
import { P256 } from '../core/curves/p256.js'
import { SECP256K1 } from '../core/curves/secp256k1.js'
import { curveSpec, fieldSpec, type KernelSpec, pairingSpec, scalarSpec } from '../core/kernel/specs.js'

/** The field kernels, by module name. */
export const KERNEL_SPECS: Record<string, KernelSpec> = {
  bn254: pairingSpec(BN254),
  'bn254-scalars': scalarSpec(BN254.order),
  'bls12-381': pairingSpec(BLS12_381),
  'bls12-381-scalars': scalarSpec(BLS12_381.order),
  secp256k1: curveSpec(SECP256K1),
  'secp256k1-scalars': fieldSpec(SECP256K1.order),
  p256: curveSpec(P256),
  'p256-scalars': fieldSpec(P256.order),
}
