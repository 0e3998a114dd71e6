import { PrecompileError, setStackRecording } from '../../precompiles/wire/errors.js'
import { checkAllowed, type Definition } from './definition.js'

/** The result of `engine.call`. A failed call returns no bytes, and uses all the gas that it was given. */
export type CallResult =
  | { readonly ok: true; readonly output: Uint8Array; readonly gasUsed: bigint; readonly error?: undefined }
  | {
      readonly ok: false
      readonly output: Uint8Array
      readonly gasUsed: bigint
      readonly error: PrecompileError
    }

export type Call = (definition: Definition, input: Uint8Array, gasLimit: bigint) => CallResult

/** The one place where gas is charged. */
export const chargeAndRun: Call = (definition, input, gasLimit) => {
  const recordedStacks = setStackRecording(false)
  try {
    checkAllowed(definition, input)
    const gasUsed = definition.gas(input)
    if (gasUsed > gasLimit) {
      throw new PrecompileError(
        'out-of-gas',
        `out of gas: the call costs ${gasUsed}, the limit is ${gasLimit}`,
      )
    }
    return { ok: true, output: definition.run(input), gasUsed }
  } catch (error) {
    // A bug or a misuse must never pass for a result that the chain agrees on.
    if (!(error instanceof PrecompileError)) throw error
    return { ok: false, output: new Uint8Array(0), gasUsed: gasLimit, error }
  } finally {
    setStackRecording(recordedStacks)
  }
}
