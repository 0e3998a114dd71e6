import type { Kind, Layout, Part } from '../../../precompiles/wire/layout.js'
import type { Described, PrecompileName } from '../../engine/catalogue.js'
import type { Hex } from '../../support/hex.js'

// The type of each precompile's input and output, derived from its layout.

/** The element c0 + c1·i of Fp2. The codec puts the two parts in the order that each precompile requires. */
export interface Fp2<Coefficient = bigint> {
  readonly c0: Coefficient
  readonly c1: Coefficient
}

/** An affine point. The point at infinity has zero for both coordinates. */
export interface Point<Coordinate = bigint> {
  readonly x: Coordinate
  readonly y: Coordinate
}

/** Bytes, or hex text. */
export type BytesLike = Uint8Array | string

/** Bytes and hex text are big-endian. */
export type IntegerLike = bigint | number | BytesLike

/** The real part is A0 in gnark's spelling. */
type Fp2Like = Fp2<IntegerLike> | { readonly A0: IntegerLike; readonly A1: IntegerLike }

/** With a z, the coordinates may be homogeneous or Jacobian. */
type PointLike<Coordinate> =
  | (Point<Coordinate> & { readonly z?: Coordinate })
  | { readonly X: Coordinate; readonly Y: Coordinate; readonly Z?: Coordinate }
  | readonly Coordinate[]
  | BytesLike

interface Decoded extends Record<Kind, unknown> {
  bytes: Uint8Array
  address: Hex
  boolean: boolean
  integer: bigint
  'little-endian': bigint
  element: bigint
  element2: Fp2
  point: Point
  point2: Point<Fp2>
}

interface Encodable extends Record<Kind, unknown> {
  bytes: BytesLike
  address: BytesLike
  boolean: boolean
  integer: IntegerLike
  'little-endian': bigint | number
  element: IntegerLike
  element2: Fp2Like | BytesLike
  point: PointLike<IntegerLike>
  point2: PointLike<Fp2Like>
}

export type DecodedAs<OfKind extends Kind> = Decoded[OfKind]
export type EncodableAs<OfKind extends Kind> = Encodable[OfKind]

type Table = Decoded | Encodable

type Keyed<Parts extends Part, Types extends Table> = {
  readonly [Each in Parts as Each['key'] & string]: Types[Each['format']['kind']]
}

/** Makes an editor show the members of a type, and not how they were derived. */
type Flat<Members> = { [Key in keyof Members]: Members[Key] } & {}

type Item<Parts extends Part, Types extends Table, Optional = never> = [Parts] extends [{ key: string }]
  ? Flat<
      Keyed<Exclude<Parts, { key: Optional }>, Types> &
        Partial<Keyed<Extract<Parts, { key: Optional }>, Types>>
    >
  : Types[Parts['format']['kind']]

type ValueOf<Of extends Layout> = Of extends { item: string }
  ? Item<Of['parts'][number], Decoded>[]
  : Item<Of['parts'][number], Decoded> | (Of extends { whenEmpty: infer Empty } ? Empty : never)

type DeclaredLengths<Of extends Layout> = Extract<Of['parts'][number], { lengthFrom: string }>['lengthFrom']

type ArgumentOf<Of extends Layout> = Of extends { item: string }
  ? readonly Item<Of['parts'][number], Encodable>[]
  : Item<Of['parts'][number], Encodable, DeclaredLengths<Of>>

type Named<Name extends PrecompileName> = Extract<Described, { name: Name }>

/** The values that `encodeInput` accepts for the named precompile. */
export type Input<Name extends PrecompileName> = ArgumentOf<Named<Name>['input']>
/** The values that `decodeInput` returns for the named precompile. */
export type DecodedInput<Name extends PrecompileName> = ValueOf<Named<Name>['input']>
/** The value that `decodeOutput` returns for the named precompile. */
export type DecodedOutput<Name extends PrecompileName = PrecompileName> = ValueOf<Named<Name>['output']>
