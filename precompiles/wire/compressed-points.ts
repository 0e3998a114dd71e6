import { type Group, INFINITY, type Point } from '../../src/core/groups/group.js'
import { isAllZero } from '../../src/support/bytes.js'
import { type Location, PrecompileError } from './errors.js'
import { notInSubgroup, type PointCodec } from './point-codec.js'

// The Zcash format for BLS12-381: x alone, the imaginary part first, with three flags in its top bits.
const COMPRESSED = 0x80
const AT_INFINITY = 0x40
const LARGER_Y = 0x20
const FLAGS = 0xe0
/** The first byte of infinity. Zeros follow. */
export const INFINITY_FLAGS = COMPRESSED | AT_INFINITY

export function compressedLength({ kernel, field }: Group): number {
  return field.degree * kernel.byteLength
}

/** Any point of the curve, in the caller's scope. */
export function decompressPoint(group: Group, input: Uint8Array, at: Location): Point {
  const { kernel, field } = group
  const length = compressedLength(group)
  const flags = input[at.offset] & FLAGS
  // A copy: `slice` would be a view on a Buffer.
  const x = new Uint8Array(input.subarray(at.offset, at.offset + length))
  x[0] &= ~FLAGS
  if (!(flags & COMPRESSED))
    throw new PrecompileError('invalid-encoding', 'the compression flag 0x80 is not set', at)
  if (flags & AT_INFINITY) {
    if (!(flags & LARGER_Y) && isAllZero(x, 0, length)) return INFINITY
    throw new PrecompileError('invalid-encoding', 'infinity must be 0xc0 and then zeros', at)
  }

  const point = group.allocateAffine()
  for (let i = 0; i < field.degree; i++) {
    if (!kernel.read(point + i * kernel.stride, x, length - (i + 1) * kernel.byteLength)) {
      throw new PrecompileError('not-in-field', 'x is not below the field modulus', at)
    }
  }
  if (!group.solveForY(point))
    throw new PrecompileError('not-on-curve', 'no point of the curve has this x', at)
  if (field.isLargerRoot(point + field.size) !== Boolean(flags & LARGER_Y))
    group.ops.negateAffine(point, point)
  return point
}

export function decompressSubgroupPoint(group: Group, input: Uint8Array, at: Location): Point {
  const point = decompressPoint(group, input, at)
  if (!group.isInSubgroup(point)) throw notInSubgroup(at)
  return point
}

/** Converts a compressed point to EIP-2537's encoding. */
export function decompressBytes(codec: PointCodec, bytes: Uint8Array, part: string): Uint8Array {
  return codec.group.kernel.scope(() =>
    codec.encode(decompressPoint(codec.group, bytes, { part, offset: 0 })),
  )
}

export function compressPoint(group: Group, point: Point): Uint8Array {
  const { kernel, field } = group
  const output = new Uint8Array(compressedLength(group))
  if (point === INFINITY) return output.fill(INFINITY_FLAGS, 0, 1)
  for (let i = 0; i < field.degree; i++) {
    kernel.write(output, output.length - (i + 1) * kernel.byteLength, point + i * kernel.stride)
  }
  output[0] |= COMPRESSED | (field.isLargerRoot(point + field.size) ? LARGER_Y : 0)
  return output
}
