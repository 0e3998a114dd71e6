import type { PrecompileName } from '../../engine/catalogue.js'
import { findPrecompile } from '../../engine/lookup.js'
import { readData } from './arguments.js'
import { decodeLayout } from './decode.js'
import type { BytesLike, DecodedInput, DecodedOutput } from './values.js'

/**
 * Decodes an input into named values, reading it as the precompile does. It does not test whether points are on
 * their curve; use `explain` for that.
 *
 * @param precompile The precompile's name, which determines the type of the result.
 * @param input Bytes, or hex that begins with 0x.
 * @throws {PrecompileError} If the length, padding or a flag is wrong, or a field element is out of range.
 * @example
 * ```js
 * import { decodeInput, encodeInput } from 'evm-precompiles/codec'
 *
 * const input = encodeInput('modexp', { base: 3n, exponent: 65537n, modulus: 101n })
 * console.log(decodeInput('modexp', input).exponentLength) // 3n
 * ```
 */
export function decodeInput<Name extends PrecompileName>(
  precompile: Name,
  input: BytesLike,
): DecodedInput<Name> {
  const layout = findPrecompile(precompile).input
  return decodeLayout(layout, readData(input, 'input'), 'input') as DecodedInput<Name>
}

/**
 * Decodes the output of a successful call into a point, a number, a boolean, an address or bytes. An empty output
 * becomes `null` for `ecrecover` and `false` for `p256Verify`.
 *
 * @param precompile The precompile's name, which determines the type of the result.
 * @param output Bytes, or hex that begins with 0x, as `eth_call` returns it.
 * @throws {PrecompileError} If the precompile cannot have returned these bytes.
 * @example
 * ```js
 * import { bn254Pairing } from 'evm-precompiles'
 * import { decodeOutput } from 'evm-precompiles/codec'
 *
 * console.log(decodeOutput('bn254Pairing', bn254Pairing(new Uint8Array()))) // true
 * ```
 */
export function decodeOutput<Name extends PrecompileName>(
  precompile: Name,
  output: BytesLike,
): DecodedOutput<Name> {
  const layout = findPrecompile(precompile).output
  return decodeLayout(layout, readData(output, 'output'), 'output') as DecodedOutput<Name>
}
