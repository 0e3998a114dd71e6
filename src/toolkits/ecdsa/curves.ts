import { P256 } from '../../core/curves/p256.js'
import { SECP256K1 } from '../../core/curves/secp256k1.js'
import type { Ecdsa } from '../../core/ecdsa.js'
import { p256, secp256k1 } from '../../core/instances.js'
import { checkChoice } from './errors.js'

/** The curves of the ECDSA toolkit. */
export type CurveName = 'secp256k1' | 'p256'

export interface Curve {
  readonly name: CurveName
  readonly order: bigint
  /** The content of the curve's object identifier, as hex. */
  readonly oid: string
  /** Variable time: for public values only. */
  readonly core: () => Ecdsa
}

export const CURVES: readonly Curve[] = [
  { name: 'secp256k1', order: SECP256K1.order, oid: '2b8104000a', core: secp256k1 },
  { name: 'p256', order: P256.order, oid: '2a8648ce3d030107', core: p256 },
]

export function curveNamed(name: CurveName): Curve {
  const names = CURVES.map((curve) => curve.name)
  checkChoice(name, 'the curve', names)
  return CURVES[names.indexOf(name)]
}
