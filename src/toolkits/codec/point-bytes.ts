import { P256_KEY } from '../../../precompiles/p256-verify.js'
import { compressedLength, decompressBytes } from '../../../precompiles/wire/compressed-points.js'
import type { FixedFormat } from '../../../precompiles/wire/layout.js'
import type { PointCodec } from '../../../precompiles/wire/point-codec.js'
import { isAllZero, joinBytes, leftPadded } from '../../support/bytes.js'
import { counted } from '../../support/words.js'
import { asArgumentError } from './arguments.js'
import { decodeFormat } from './decode.js'

/** SEC 1 puts this byte before the coordinates of an uncompressed key. */
const SEC1_PREFIX = 0x04
// The flags in the first byte of a BLS12-381 point in the Zcash format.
const COMPRESSED = 0x80
const AT_INFINITY = 0x40

/** Tells a compressed point of G2 from an uncompressed point of G1, which both have 96 bytes. */
export function hasCompressionFlag(bytes: Uint8Array): boolean {
  return bytes[0] >= COMPRESSED
}

/** The uncompressed Zcash format has x and then y, without padding, each with its imaginary part first. */
function fromUncompressed(codec: PointCodec, bytes: Uint8Array, path: string): Uint8Array {
  const { kernel, field } = codec.group
  if (bytes[0] === AT_INFINITY && isAllZero(bytes, 1, bytes.length - 1))
    return new Uint8Array(codec.pointBytes)
  const count = 2 * field.degree
  const encoded = joinBytes(
    Array.from({ length: count }, (_, i) => {
      const start = (i ^ (field.degree - 1)) * kernel.byteLength
      return leftPadded(bytes.subarray(start, start + kernel.byteLength), codec.pointBytes / count)
    }),
  )
  // The curve equation catches bytes that have their elements in another order.
  asArgumentError(() => kernel.scope(() => codec.readPoint(encoded, { part: path, offset: 0 })))
  return encoded
}

/** Converts the bytes of a point or an Fp2 element, in any standard serialisation, to the precompile's encoding. */
export function encodePointBytes(format: FixedFormat, bytes: Uint8Array, path: string): Uint8Array {
  if (bytes.length === format.bytes) {
    asArgumentError(() => decodeFormat(format, bytes, path, 0))
    return bytes
  }
  if (format === P256_KEY && bytes.length === format.bytes + 1 && bytes[0] === SEC1_PREFIX)
    return bytes.subarray(1)
  const found = `${path} is ${counted(bytes.length, 'byte')}`
  if (format.on?.curve !== 'bls12' || format.kind === 'element2')
    throw new RangeError(`${found}, expected ${format.bytes}`)

  const codec = format.on.codec()
  const short = compressedLength(codec.group)
  if (bytes.length === short) return asArgumentError(() => decompressBytes(codec, bytes, path))
  if (bytes.length !== 2 * short)
    throw new RangeError(
      `${found}, expected ${short} (compressed), ${2 * short} (uncompressed) or ${format.bytes} (EIP-2537)`,
    )
  if (hasCompressionFlag(bytes))
    throw new RangeError(`${found} with the compression flag set, but a compressed point here has ${short}`)
  return fromUncompressed(codec, bytes, path)
}
