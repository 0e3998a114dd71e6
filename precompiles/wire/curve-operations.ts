import { checkedMultiple } from '../../src/core/groups/checked-multiple.js'
import type { Point } from '../../src/core/groups/group.js'
import { msm } from '../../src/core/groups/msm.js'
import { readInteger } from '../../src/core/integers.js'
import type { CurveMap } from '../../src/core/map-to-curve.js'
import type { PairingCurve, PointPair } from '../../src/core/pairing/pairing-curve.js'
import type { Location } from './errors.js'
import { booleanWord, WORD_BYTES } from './input.js'
import type { Format } from './layout.js'
import { notInSubgroup, PointCodec } from './point-codec.js'

// What the BN254 and BLS12-381 precompiles share once the input's length is right: decode, compute, encode.

export interface CurveCodecs {
  readonly curve: PairingCurve
  readonly g1: PointCodec
  readonly g2: PointCodec
}

export function curveCodecs(curve: PairingCurve, g1: Format, g2: Format): CurveCodecs {
  return { curve, g1: new PointCodec(curve.g1, g1), g2: new PointCodec(curve.g2, g2) }
}

/** Two points of the curve. Neither EIP asks for the subgroup here. */
export function addPoints(codec: PointCodec, input: Uint8Array): Uint8Array {
  return codec.group.kernel.scope(() => {
    const p = codec.readPoint(input, { part: 'first point', offset: 0 })
    const q = codec.readPoint(input, { part: 'second point', offset: codec.pointBytes })
    return codec.encode(codec.group.addAffine(p, q))
  })
}

/** A point of the subgroup and any 256-bit scalar. */
export function multiplyPoint(codec: PointCodec, input: Uint8Array, part: string): Uint8Array {
  return codec.group.kernel.scope(() => {
    const at = { part, offset: 0 }
    const product = checkedMultiple(
      codec.group,
      codec.readPoint(input, at),
      readInteger(input, codec.pointBytes, WORD_BYTES),
    )
    if (product === undefined) throw notInSubgroup(at)
    return codec.encode(product)
  })
}

/** `count` items, each as for `multiplyPoint`. */
export function sumMultiples(codec: PointCodec, input: Uint8Array, count: number, name: string): Uint8Array {
  const partOf = (i: number): string => `item ${i + 1}, ${name}`
  if (count === 1) return multiplyPoint(codec, input, partOf(0))
  return codec.group.kernel.scope(() => {
    const points: Point[] = []
    const scalars: bigint[] = []
    for (let i = 0; i < count; i++) {
      const offset = i * (codec.pointBytes + WORD_BYTES)
      points.push(codec.readSubgroupPoint(input, { part: partOf(i), offset }))
      scalars.push(readInteger(input, offset + codec.pointBytes, WORD_BYTES))
    }
    return codec.encode(msm(codec.group, points, scalars))
  })
}

/** `count` pairs of a G1 and a G2 point. Both are validated even where the other is infinity. */
export function checkPairing({ curve, g1, g2 }: CurveCodecs, input: Uint8Array, count: number): Uint8Array {
  const pairBytes = g1.pointBytes + g2.pointBytes
  const g1At = (i: number): Location => ({ part: `pair ${i + 1}, G1 point`, offset: i * pairBytes })
  const g2At = (i: number): Location => ({
    part: `pair ${i + 1}, G2 point`,
    offset: i * pairBytes + g1.pointBytes,
  })
  return curve.kernel.scope(() => {
    const pairs: PointPair[] = []
    try {
      for (let i = 0; i < count; i++)
        pairs.push([g1.readSubgroupPoint(input, g1At(i)), g2.readPoint(input, g2At(i))])
    } catch (fault) {
      // The test for G2 is left to the Miller loop, but the first fault in the input is the one to report.
      const earlier = pairs.findIndex(([, q]) => !curve.g2.isInSubgroup(q))
      throw earlier < 0 ? fault : notInSubgroup(g2At(earlier))
    }
    const result = curve.checkProduct(pairs)
    if (typeof result !== 'boolean') throw notInSubgroup(g2At(result.outsideG2))
    return booleanWord(result)
  })
}

/** Maps an input that holds one element of the group's field to a point. */
export function mapElement(codec: PointCodec, curveMap: CurveMap, input: Uint8Array): Uint8Array {
  return codec.group.kernel.scope(() => {
    const element = codec.group.field.allocate()
    codec.readCoordinate(element, input, { part: 'field element', offset: 0 })
    return codec.encode(curveMap.map(element))
  })
}
