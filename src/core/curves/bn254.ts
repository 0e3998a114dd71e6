import type { PairingCurveData } from './types.js'

/** EIP-196 and EIP-197. G1: y² = x³ + 3, cofactor 1. G2: y² = x³ + 3/ξ with ξ = 9 + i. */
export const BN254: PairingCurveData = {
  family: 'bn',
  seed: 0x44e992b44a6909f1n,
  modulus: 0x30644e72e131a029b85045b68181585d97816a916871ca8d3c208c16d87cfd47n,
  order: 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n,
  a: 0n,
  b: 3n,
  generator: [1n, 2n],
  glv: {
    beta: 0x59e26bcea0d48bacd4f263f1acdb5c4f5763473177fffffen,
    lambda: 0xb3c4d79d41a917585bfc41088d8daaa78b17ea66b99c90ddn,
  },
  xiReal: 9n,
  twist: 'D',
  twistGenerator: [
    [
      0x1800deef121f1e76426a00665e5c4479674322d4f75edadd46debd5cd992f6edn,
      0x198e9393920d483a7260bfb731fb5d25f1aa493335a9e71297e485b7aef312c2n,
    ],
    [
      0x12c85ea5db8c6deb4aab71808dcb408fe3d1e7690c43d37b4ce6cc0166fa7daan,
      0x90689d0585ff075ec9e99ad690c3395bc4b313370b38ef355acdadcd122975bn,
    ],
  ],
}
