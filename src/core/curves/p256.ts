import type { CurveData } from './types.js'

/** NIST P-256: y² = x³ - 3x + b over p = 2²⁵⁶ - 2²²⁴ + 2¹⁹² + 2⁹⁶ - 1. Cofactor 1. */
export const P256: CurveData = {
  modulus: 0xffffffff00000001000000000000000000000000ffffffffffffffffffffffffn,
  order: 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n,
  a: -3n,
  b: 0x5ac635d8aa3a93e7b3ebbd55769886bc651d06b0cc53b0f63bce3c3e27d2604bn,
  generator: [
    0x6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296n,
    0x4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5n,
  ],
}
