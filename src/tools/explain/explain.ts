import { integerBytes } from '../../core/integers.js'
import { type AddressLike, addressKey, type HexAddress, hexAddress } from '../../engine/address.js'
import type { CallResult } from '../../engine/call.js'
import type { Precompile, PrecompileName } from '../../engine/catalogue.js'
import { buildEngine, type Engine, type Rules } from '../../engine/engine.js'
import type { ForkName } from '../../engine/forks.js'
import { DEFAULT_GAS_LIMIT } from '../../engine/gas.js'
import { findPrecompile } from '../../engine/lookup.js'
import { assertBytes, isBytes } from '../../support/bytes.js'
import { toHex } from '../../support/hex.js'
import { checkKeys } from '../../support/options.js'
import { decodeLayout } from '../../toolkits/codec/decode.js'
import type { DecodedOutput } from '../../toolkits/codec/values.js'
import { absenceOf, chainRemarks, chainRuleHint } from './chain-rules.js'
import { type Fault, type Field, fieldsOf } from './fields.js'
import type { Hint } from './hint.js'
import { findReadings } from './readings.js'
import { remarksOn } from './remarks.js'
import type { Repair } from './rules/rule.js'

export interface ExplainOptions extends Omit<Rules, 'overrides'> {
  /** The default is 100 million. */
  readonly gasLimit?: bigint
  /** For ECRECOVER: the address that should come out, as 40 hex digits or 20 bytes. It settles what went wrong. */
  readonly signer?: string | Uint8Array
}

export interface Explanation {
  readonly precompile: PrecompileName
  readonly address: HexAddress
  readonly chain: string | undefined
  readonly fork: ForkName
  /** The price of the input, valid or not. */
  readonly gas: bigint
  /** `rejected` means success with empty output: for a bad signature, or because the chain lacks the precompile. */
  readonly outcome: 'succeeded' | 'rejected' | 'failed'
  readonly output: Uint8Array
  /** If the call succeeded: the output as `decodeOutput` gives it. */
  readonly decodedOutput: DecodedOutput | undefined
  /** Unless the call succeeded. */
  readonly fault: Fault | undefined
  readonly fields: readonly Field[]
  /** The likely mistakes. Where several readings fit, each hint has the `input` of its own. */
  readonly hints: readonly Hint[]
  /** If the call did not fail and has no hints: why it is probably not what was meant. */
  readonly remarks: readonly Hint[]
  /** If the hints name one reading: the input with its mistakes undone. */
  readonly repairedInput: Uint8Array | undefined
}

/**
 * Runs a call, lays its input out field by field, and says what is wrong with it and what the likely mistake is.
 * It is for people: it may run the precompile many times. The precompile is a name, an EIP-7910 name or an address.
 */
export function explain(
  precompile: AddressLike,
  input: Uint8Array,
  options: ExplainOptions = {},
): Explanation {
  checkKeys(options, 'explain options', ['chain', 'fork', 'block', 'kzgSetup', 'gasLimit', 'signer'])
  const { gasLimit = DEFAULT_GAS_LIMIT, signer, ...engineOptions } = options
  const entry = findPrecompile(precompile)
  const { name, address } = entry
  const engine = buildEngine(engineOptions)
  assertBytes(input)
  if (!engine.has(address)) return explainAbsent(engine, entry, input)

  const expected = signer === undefined ? undefined : signerWord(entry, signer)
  const result = engine.call(address, input, gasLimit)
  const call = { engine, precompile: entry, input, gasLimit, signer: expected, result }
  const fault = faultOf(entry, input, result)
  const rule = chainRuleHint(engine, entry, input, gasLimit)
  const { hints, repairedInput } = rule ? { hints: [rule] } : hintsOf(findReadings(call))
  return {
    precompile: name,
    address: hexAddress(address),
    chain: engine.chain,
    fork: engine.fork,
    gas: engine.gas(address, input),
    outcome: result.ok ? (fault ? 'rejected' : 'succeeded') : 'failed',
    output: result.output,
    decodedOutput: fault ? undefined : (decodeLayout(entry.output, result.output, 'output') as DecodedOutput),
    fault,
    fields: fieldsOf(entry.input, input, fault),
    hints,
    remarks: [
      ...(result.ok && hints.length === 0 ? remarksOn(call) : []),
      ...chainRemarks(options.chain, entry),
    ],
    repairedInput,
  }
}

function explainAbsent(engine: Engine, precompile: Precompile, input: Uint8Array): Explanation {
  return {
    precompile: precompile.name,
    address: hexAddress(precompile.address),
    chain: engine.chain,
    fork: engine.fork,
    gas: 0n,
    outcome: 'rejected',
    output: new Uint8Array(0),
    decodedOutput: undefined,
    ...absenceOf(engine, precompile),
    fields: fieldsOf(precompile.input, input, undefined),
    remarks: [],
    repairedInput: undefined,
  }
}

function hintsOf(readings: readonly Repair[]): { hints: readonly Hint[]; repairedInput?: Uint8Array } {
  if (readings.length === 1 && !readings[0].hints[0].precompile)
    return { hints: readings[0].hints, repairedInput: readings[0].input }
  const withInputs = ({ hints, input }: Repair): Hint[] =>
    hints.map((hint) => (hint.precompile ? hint : { ...hint, input }))
  return { hints: readings.flatMap(withInputs) }
}

/** The output that ECRECOVER gives for this signer. */
export function signerWord({ name, output }: Precompile, signer: string | Uint8Array): Uint8Array {
  if (output.parts[0].format.kind !== 'address')
    throw new TypeError(`signer is for ecrecover, not for ${name}`)
  const text = isBytes(signer) ? toHex(signer) : String(signer).trim()
  // A shorter one would be a slip in pasting.
  if (!/^(0x)?[0-9a-f]{40}$/i.test(text))
    throw new RangeError(
      `signer must be an address of 40 hex digits or 20 bytes, got ${JSON.stringify(text.slice(0, 140))}`,
    )
  return integerBytes(BigInt(addressKey(text)))
}

function faultOf({ rejection }: Precompile, input: Uint8Array, { error }: CallResult): Fault | undefined {
  if (error) return { code: error.code, part: error.part, offset: error.offset, message: error.message }
  const answer = rejection?.(input)
  if (!answer) return undefined
  const { part, offset, reason } = answer
  const subject = part === 'input' ? 'input' : `${part} at byte ${offset}:`
  return { code: undefined, part, offset, message: `${subject} ${reason}` }
}
