import { type FixedFormat, type Layout, type Part, WORD } from '../../../precompiles/wire/layout.js'
import { readInteger } from '../../core/integers.js'
import type { PrecompileName } from '../../engine/catalogue.js'
import { findPrecompile } from '../../engine/lookup.js'
import { joinBytes } from '../../support/bytes.js'
import { checkKeys } from '../../support/options.js'
import { readData, readIntegerBytes, wrongType } from './arguments.js'
import { MAX_ZERO_PADDING } from './decode.js'
import { encodeFormat } from './encode-format.js'
import { fitToLength } from './encode-integer.js'
import type { Input } from './values.js'

type Values = Readonly<Record<string, unknown>>

/** Encodes a MODEXP operand in its declared length, or in its own length if none is declared. */
function encodeOperand({ key = '', lengthFrom = '' }: Part, values: Values, path: string): Uint8Array {
  const bytes = readIntegerBytes(values[key], `${path}.${key}`)
  if (values[lengthFrom] === undefined) return bytes
  const length = Number(readInteger(encodeFormat(WORD, values[lengthFrom], `${path}.${lengthFrom}`)))
  if (length - bytes.length > MAX_ZERO_PADDING)
    throw new RangeError(`${path}.${lengthFrom} asks for over ${MAX_ZERO_PADDING} bytes of leading zeros`)
  return fitToLength(bytes, length, `${path}.${key}`)
}

function encodePart({ format }: Part, value: unknown, path: string): Uint8Array {
  return format.bytes === undefined ? readData(value, path) : encodeFormat(format as FixedFormat, value, path)
}

function encodeItem({ parts }: Layout, item: unknown, path: string): Uint8Array[] {
  if (parts[0].key === undefined) return [encodePart(parts[0], item, path)]
  const keys = parts.map(({ key }) => key as string)
  checkKeys(item, path, keys)
  const values = { ...(item as Values) }
  const operands = new Map<Part, Uint8Array>()
  for (const part of parts) {
    if (part.lengthFrom === undefined) continue
    const bytes = encodeOperand(part, values, path)
    operands.set(part, bytes)
    values[part.lengthFrom] = bytes.length
  }
  return parts.map((part, i) => operands.get(part) ?? encodePart(part, values[keys[i]], `${path}.${keys[i]}`))
}

/**
 * Encodes values as the input of a precompile, with the padding and element order that it requires.
 *
 * An affine point is encoded even if it is off the curve, so that tests can build invalid inputs.
 *
 * @param precompile The precompile's name, which determines the type of `input`.
 * @param input The values. A number is a bigint, a safe integer, bytes or hex. A point is `{ x, y }`, `{ X, Y }`,
 * `[x, y]`, any of these with a `z`, or its bytes. An element of Fp2 is `{ c0, c1 }`, meaning c0 + c1·i.
 * @throws {RangeError} If a value does not fit its field. The message names the value.
 * @throws {TypeError} If a value is missing, unknown or of the wrong type.
 * @example
 * ```js
 * import { bn254Mul } from 'evm-precompiles'
 * import { decodeOutput, encodeInput } from 'evm-precompiles/codec'
 *
 * const input = encodeInput('bn254Mul', { point: [1n, 2n], scalar: 2n })
 * console.log(input.length) // 96
 * console.log(decodeOutput('bn254Mul', bn254Mul(input)).x % 1000n) // 35n
 * ```
 */
export function encodeInput<Name extends PrecompileName>(precompile: Name, input: Input<Name>): Uint8Array {
  const { name, input: layout } = findPrecompile(precompile)
  const path = `${name}: input`
  if (!layout.item) return joinBytes(encodeItem(layout, input, path))
  if (!Array.isArray(input))
    throw wrongType(path, `an array of { ${layout.parts.map(({ key }) => key).join(', ')} }`, input)
  return joinBytes(Array.from(input, (item, i) => encodeItem(layout, item, `${path}[${i}]`)).flat())
}
