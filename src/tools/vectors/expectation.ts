import type { PrecompileErrorCode } from '../../../precompiles/wire/errors.js'
import type { Precompile } from '../../engine/catalogue.js'
import { leftPadded } from '../../support/bytes.js'
import type { CaseFields } from './case-fields.js'
import { CsvCase } from './csv.js'
import { codeOfWording } from './reasons.js'

/** What a case expects: an output with its gas, or a failure with its reason. */
export type Expectation =
  | {
      readonly ok: true
      readonly output: Uint8Array
      readonly gas: bigint | undefined
      /** The file gives no answer, so any output will do, and `output` is empty. */
      readonly anyOutput?: true
    }
  /** `code` is undefined where the wording is an unknown one. */
  | { readonly ok: false; readonly wording: string; readonly code: PrecompileErrorCode | undefined }

function failure(wording: string): Expectation {
  return { ok: false, wording, code: codeOfWording(wording) }
}

function readExpectation(fields: CaseFields): Expectation {
  const output = fields.bytes('Expected')
  const wording = fields.label('ExpectedError')
  const gas = fields.gas('Gas')
  if (wording === undefined) {
    if (!output) throw new SyntaxError('has neither Expected nor ExpectedError')
    return { ok: true, output, gas }
  }
  // An empty Expected beside an error is only a struct written out in full.
  if (output?.length) throw new SyntaxError('has both Expected and ExpectedError')
  return failure(wording)
}

/** A table leaves the result empty for a failure too. A note beside it says why, or why a signature is rejected. */
function tableExpectation(
  { hasNoAnswer, emptyResult }: CsvCase,
  fields: CaseFields,
  { output, rejection }: Precompile,
): Expectation {
  const nothing = { ok: true, output: new Uint8Array(0), gas: fields.gas('Gas') } as const
  const { bytes, padding = 0 } = output.parts[0].format
  if (hasNoAnswer) return { ...nothing, anyOutput: true }
  if (emptyResult !== undefined && !fields.label('ExpectedError'))
    return rejection || (bytes === undefined && !emptyResult) ? nothing : failure(emptyResult || 'no result')
  const expected = readExpectation(fields)
  // Nethermind gives RIPEMD-160's digest without the zeros in front.
  const isBare = expected.ok && !output.parts[0].format.on && expected.output.length + padding === bytes
  return isBare ? { ...expected, output: leftPadded(expected.output, bytes) } : expected
}

export function expectationOf(record: unknown, fields: CaseFields, precompile: Precompile): Expectation {
  return record instanceof CsvCase ? tableExpectation(record, fields, precompile) : readExpectation(fields)
}
