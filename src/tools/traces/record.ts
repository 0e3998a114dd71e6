import { CATALOGUE, type Precompile, type PrecompileName } from '../../engine/catalogue.js'
import type { Choice } from '../../engine/chains/choose.js'
import type { Frame, Note, Origin } from './report.js'

// What every reader makes of its form of trace, before any rules are applied. It is plain data.

/** For a record that a reader fills in as it goes. */
export type Writable<Record> = { -readonly [Key in keyof Record]: Record[Key] }

export interface Metering {
  readonly gasLimit?: bigint
  readonly gasUsed?: bigint
}

export interface RecordedCall {
  readonly precompile: PrecompileName
  readonly type: string
  readonly input: Uint8Array
  readonly path: readonly Frame[]
  /** Of a transaction that is sent to the precompile itself. */
  readonly sender?: string
  readonly ok?: boolean
  readonly error?: string
  readonly output?: Uint8Array
  /** In place of the output: some bytes, before and after as much of it as fits was written over their start. */
  readonly window?: { readonly before: Uint8Array; readonly after: Uint8Array }
  /** The likeliest first. Struct logs may leave open what the opcode itself cost. */
  readonly meterings: readonly Metering[]
  /** What this form of trace may have dropped from the input. */
  readonly caveat?: string
}

export interface RecordedTransaction {
  readonly origin: Origin
  readonly gasUsed: bigint | undefined
  readonly calls: readonly RecordedCall[]
  /** Struct logs leave no call out. */
  readonly fromSteps?: boolean
  /** From a node. They stand in for those of the options. */
  readonly rules?: Omit<Choice, 'block'>
}

export type Entry = RecordedTransaction | Note

export function isTransaction(entry: Entry): entry is RecordedTransaction {
  return 'calls' in entry
}

/** By an address in hex of any length. */
export function precompileAt(address: string): Precompile | undefined {
  const digits = /^(?:0x)?0*([\da-f]{1,4})$/i.exec(address)?.[1]
  return digits ? CATALOGUE.find((entry) => entry.address === Number.parseInt(digits, 16)) : undefined
}

/** For a call that the EVM turned back before the precompile ran. */
export function neverBegan({ name }: Precompile): Note {
  const message = `a call to ${name} failed before it began, for lack of funds or at the depth limit, and is not counted`
  return { code: 'never-began', message }
}
