import { BLS12_G1, BLS12_G2 } from '../../../precompiles/wire/bls12.js'
import { BN254_G1, BN254_G2 } from '../../../precompiles/wire/bn254.js'
import { compressPoint as compress } from '../../../precompiles/wire/compressed-points.js'
import type { CurveFormat } from '../../../precompiles/wire/layout.js'
import { mod } from '../../core/integers.js'
import { asArgumentError } from './arguments.js'
import { decodeFormat } from './decode.js'
import { encodeFormat } from './encode-format.js'
import type { BytesLike, DecodedAs, EncodableAs, Fp2, Point } from './values.js'

export const BLS_GROUPS = { bls12G1: BLS12_G1, bls12G2: BLS12_G2 }
const GROUPS = { bn254G1: BN254_G1, bn254G2: BN254_G2, bls12G1: BLS12_G1, bls12G2: BLS12_G2 }

export type GroupName = keyof typeof GROUPS
export type BlsGroup = keyof typeof BLS_GROUPS
export type PointOf<Group extends GroupName> = DecodedAs<(typeof GROUPS)[Group]['kind']>

/** Looks a group up in `table`, and lists the table's groups if it is not there. */
export function inGroup<Entry>(table: Readonly<Record<string, Entry>>, group: string): Entry {
  if (Object.hasOwn(table, group)) return table[group]
  throw new RangeError(
    `the group must be one of ${Object.keys(table).join(', ')}, got ${JSON.stringify(group)}`,
  )
}

/**
 * Returns the standard generator of a group as `{ x, y }`.
 *
 * @param group `'bn254G1'`, `'bn254G2'`, `'bls12G1'` or `'bls12G2'`.
 * @throws {RangeError} If the group is unknown.
 */
export function generator<Group extends GroupName>(group: Group): PointOf<Group> {
  const format = inGroup<CurveFormat>(GROUPS, group)
  const codec = format.on.codec()
  return decodeFormat(format, codec.encode(codec.group.generator), 'generator', 0) as PointOf<Group>
}

function affinePoint(format: CurveFormat, point: unknown): Point<bigint | Fp2> {
  return decodeFormat(format, encodeFormat(format, point, 'point'), 'point', 0) as Point<bigint | Fp2>
}

/**
 * Negates a point. A pairing check asks whether a product is one, so e(a, b) = e(c, d) becomes e(−a, b) · e(c, d) = 1.
 *
 * @param group `'bn254G1'`, `'bn254G2'`, `'bls12G1'` or `'bls12G2'`.
 * @param point The point, in any form that `encodeInput` accepts.
 * @throws {RangeError} If the group is unknown or the point is malformed.
 */
export function negate<Group extends GroupName>(
  group: Group,
  point: EncodableAs<(typeof GROUPS)[Group]['kind']>,
): PointOf<Group> {
  const format = inGroup<CurveFormat>(GROUPS, group)
  const { x, y } = affinePoint(format, point)
  const opposite = (value: bigint): bigint => mod(-value, format.modulus())
  return {
    x,
    y: typeof y === 'bigint' ? opposite(y) : { c0: opposite(y.c0), c1: opposite(y.c1) },
  } as PointOf<Group>
}

/**
 * Compresses a BLS12-381 point to the 48 bytes (G1) or 96 bytes (G2) that BLS libraries and the beacon chain use.
 *
 * @param group `'bls12G1'` or `'bls12G2'`.
 * @param point The point in any form that `encodeInput` accepts, such as the output of a precompile.
 * @throws {RangeError} If the point is malformed or not on the curve. The subgroup is not checked.
 * @example
 * ```js
 * import { compressPoint, decompressPoint, generator } from 'evm-precompiles/codec'
 *
 * const bytes = compressPoint('bls12G1', generator('bls12G1'))
 * console.log(bytes.length) // 48
 * console.log(decompressPoint('bls12G1', bytes).y === generator('bls12G1').y) // true
 * ```
 */
export function compressPoint<Group extends BlsGroup>(
  group: Group,
  point: EncodableAs<(typeof GROUPS)[Group]['kind']>,
): Uint8Array {
  const format = inGroup<CurveFormat>(BLS_GROUPS, group)
  const [codec, bytes] = [format.on.codec(), encodeFormat(format, point, 'point')]
  return asArgumentError(() =>
    codec.group.kernel.scope(() =>
      compress(codec.group, codec.readPoint(bytes, { part: 'point', offset: 0 })),
    ),
  )
}

/**
 * Reads a serialised BLS12-381 point, compressed or not, as `{ x, y }`.
 *
 * @param group `'bls12G1'` or `'bls12G2'`.
 * @param bytes The point's bytes, or their hex.
 * @throws {RangeError} If the bytes do not encode a point. The subgroup is not checked.
 */
export function decompressPoint<Group extends BlsGroup>(group: Group, bytes: BytesLike): PointOf<Group> {
  return affinePoint(inGroup<CurveFormat>(BLS_GROUPS, group), bytes) as PointOf<Group>
}
