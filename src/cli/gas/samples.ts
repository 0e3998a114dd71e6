import { itemBytes, takesAnyBytes } from '../../../precompiles/wire/layout.js'
import type { Precompile, PrecompileName } from '../../engine/catalogue.js'
import { counted } from '../../support/words.js'
import { encodeInput } from '../../toolkits/codec/encode.js'

export interface Sample {
  readonly label: string
  readonly input: Uint8Array
}

function modexpSample(label: string, modulusBits: bigint, exponent: bigint): Sample {
  const operand = 2n ** modulusBits - 1n
  return { label, input: encodeInput('modexp', { base: operand, exponent, modulus: operand }) }
}

/** Sample inputs for the prices that depend on more than the input's length. */
const BY_CONTENT: { readonly [Name in PrecompileName]?: () => Sample[] } = {
  modexp: () => [
    modexpSample('32-byte operands', 256n, 2n ** 256n - 1n),
    modexpSample('RSA-2048, e = 65537', 2048n, 65537n),
    modexpSample('256-byte operands', 2048n, 2n ** 2048n - 1n),
  ],
  blake2f: () => [{ label: '12 rounds', input: Uint8Array.of(0, 0, 0, 12, ...new Uint8Array(209)) }],
}

/** Inputs whose prices show how a precompile is priced. They are priced only, so they need not be valid. */
export function priceSamples({ name, input: layout }: Precompile): Sample[] {
  const sized = (noun: string, bytesEach: number, amounts: number[]): Sample[] =>
    amounts.map((amount) => ({ label: counted(amount, noun), input: new Uint8Array(amount * bytesEach) }))
  if (takesAnyBytes(layout)) return sized('byte', 1, [0, 32, 1024])
  if (layout.item === 'pair') return sized('pair', itemBytes(layout), [1, 2, 4])
  if (layout.item) return sized(layout.parts[0].key ?? layout.item, itemBytes(layout), [1, 2, 16, 128])
  return BY_CONTENT[name]?.() ?? [{ label: 'any', input: new Uint8Array(0) }]
}
