import { WORD_BYTES } from '../../../precompiles/wire/input.js'
import { itemBytes, type Layout, spansOf } from '../../../precompiles/wire/layout.js'
import { equalBytes } from '../../support/bytes.js'
import { toHex } from '../../support/hex.js'
import { counted, listed } from '../../support/words.js'
import { infinityPairs } from './causes/values.js'
import type { Hint } from './hint.js'
import type { Call } from './readings.js'
import { BLAKE2F_RULES } from './rules/index.js'
import { suspectZ } from './rules/kzg.js'
import { hasPart, neededBytes } from './rules/rule.js'

const ADDRESS_BYTES = 20

/** Reports missing or surplus bytes, for a layout that takes any length. */
function misfit(layout: Layout, input: Uint8Array): Hint[] {
  const needed = neededBytes(layout, input)
  if (input.subarray(needed).some(Boolean)) {
    const message = `only the first ${needed} bytes are read, and the last ${counted(input.length - needed, 'byte')} ignored`
    return [{ code: 'surplus', message }]
  }
  const cut = spansOf(layout, input).filter(
    ({ offset, length }) => length > 0 && offset + length > input.length,
  )
  if (cut.length === 0) return []
  const missing = needed - input.length
  const amount = Number.isSafeInteger(missing) ? `${counted(missing, 'byte')} ` : ''
  const names = listed(cut.map(({ part }) => part.name))
  return [
    { code: 'cut-off', message: `the input ends ${amount}early, so zeros on the right fill up the ${names}` },
  ]
}

function otherSigner({ signers, result: { output } }: Call): Hint[] {
  if (!signers || signers.some((signer) => equalBytes(output, signer))) return []
  const address = (word: Uint8Array): string => toHex(word.subarray(WORD_BYTES - ADDRESS_BYTES))
  const found = output.length ? address(output) : 'nobody'
  const message = `the call recovers ${found}, and no known mistake leads to ${listed(signers.map(address), 'or')}: check what was hashed`
  return [{ code: 'other-signer', message }]
}

function vacuousCheck(layout: Layout, input: Uint8Array): Hint[] {
  if (input.length === 0)
    return [{ code: 'no-pairs', message: 'the input is empty, and a check of no pairs always holds' }]
  if (infinityPairs(layout, input).length < input.length / itemBytes(layout)) return []
  const message =
    'the check holds only because every pair contains the point at infinity (all zeros), so it proves nothing; look for an unset key or proof, or a buffer that was never filled'
  return [{ code: 'only-infinity', message }]
}

/** The remark for ECRECOVER or P256VERIFY with empty output. */
export const STALE_OUTPUT: Hint = {
  code: 'stale-output',
  message:
    'the call reports success and writes nothing, so assembly that reads the output memory gets whatever was there before',
}

/** What is odd about a call that the protocol lets succeed. */
export function remarksOn(call: Call): Hint[] {
  const { layout, input } = call
  const rules = hasPart(layout, 'rounds') ? BLAKE2F_RULES : []
  const remarks: Hint[] = rules.flatMap((rule) =>
    [...rule(input, call)].map((repair) => ({ ...repair.hints[0], input: repair.input })),
  )
  // Another z would need another y and proof, so there is no input to offer.
  if (hasPart(layout, 'z')) remarks.push(...[...suspectZ(input, call)].flatMap(({ hints }) => hints))
  if (layout.padded) remarks.push(...misfit(layout, input))
  if (layout.item === 'pair') remarks.push(...vacuousCheck(layout, input))
  return [...remarks, ...otherSigner(call)]
}
