import type { PointCodec } from '../../../../precompiles/wire/point-codec.js'
import { p256 } from '../../../core/instances.js'
import { isAllZero } from '../../../support/bytes.js'

// Each function takes a compressed point and gives it as the precompiles want it. For other bytes it gives
// undefined or throws a `PrecompileError`.

const GNARK_INFINITY = 0b01
const GNARK_SMALLER_Y = 0b10
const GNARK_LARGER_Y = 0b11

/** gnark's form: x as EIP-197 has it, with a flag in its two spare bits. */
export function decompressBn254(codec: PointCodec, bytes: Uint8Array): Uint8Array | undefined {
  const flag = bytes[0] >> 6
  const x = new Uint8Array(bytes)
  x[0] &= 0x3f
  if (flag === GNARK_INFINITY && isAllZero(x, 0, x.length)) return new Uint8Array(2 * x.length)
  if (flag !== GNARK_SMALLER_Y && flag !== GNARK_LARGER_Y) return undefined
  const { group } = codec
  return group.kernel.scope(() => {
    const point = group.allocateAffine()
    codec.readCoordinate(point, x, { part: 'point', offset: 0 })
    if (!group.solveForY(point)) return undefined
    const isWanted = group.field.isLargerRoot(point + group.field.size) === (flag === GNARK_LARGER_Y)
    return codec.encode(isWanted ? point : group.negate(point))
  })
}

/** The form of SEC 1: 2 for an even y or 3 for an odd one, then x. */
export function decompressP256(bytes: Uint8Array): Uint8Array | undefined {
  const curve = p256()
  // x must be in the field, and any real one is below the slightly smaller group order too.
  if ((bytes[0] !== 2 && bytes[0] !== 3) || !curve.isScalar(bytes, 1)) return undefined
  return curve.group.kernel.scope(() => {
    const point = curve.pointWithX(bytes, 1, bytes[0] === 3)
    return point === undefined ? undefined : curve.encodePoint(point)
  })
}
