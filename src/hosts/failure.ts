import type { PrecompileErrorCode } from '../../precompiles/wire/errors.js'

/** An `EVMError`, of which every host reads the label in `error`. */
export interface HostError {
  readonly error: string
  readonly errorType: string
}

/** In the words of ethereumjs. Never "revert", after which the EVM hands back gas that a failed precompile must burn. */
const LABELS: Record<PrecompileErrorCode, string> = {
  'out-of-gas': 'out of gas',
  'invalid-length': 'invalid input length',
  'input-too-large': 'value out of range',
  'invalid-padding': 'fp point not in field',
  'not-in-field': 'fp point not in field',
  'not-on-curve': 'point not on curve',
  'not-in-subgroup': 'point not on curve',
  'invalid-encoding': 'value out of range',
  'hash-mismatch': 'kzg commitment does not match versioned hash',
  'invalid-proof': 'kzg proof invalid',
  disabled: 'value out of range',
}

type ErrorClass = new (label: string) => HostError

type OpcodeBuilder = (this: { common: unknown; _handlers?: Map<number, () => void> }) => unknown

const STOP = 0x00
const errorClasses = /* @__PURE__ */ new WeakMap<OpcodeBuilder, ErrorClass>()

/**
 * Tevm reports "Unknown error" for anything but an instance of its own class, which we cannot import. The built-in STOP
 * handler only throws one. The EVM's table may hold a user's handlers, so the base class builds a fresh table for us.
 */
function errorClassOf(evm: unknown): ErrorClass | undefined {
  let build: OpcodeBuilder | undefined
  for (let owner = Object(evm); owner; owner = Object.getPrototypeOf(owner))
    build = owner.getActiveOpcodes ?? build
  if (!build || errorClasses.has(build)) return build && errorClasses.get(build)
  const scratch: ThisParameterType<OpcodeBuilder> = { common: Object(evm).common }
  build.call(scratch)
  try {
    scratch._handlers?.get(STOP)?.()
  } catch (thrown) {
    if (Object(thrown).error !== 'stop') throw thrown
    errorClasses.set(build, Object(thrown).constructor)
  }
  return errorClasses.get(build)
}

export function hostError(code: PrecompileErrorCode, evm: unknown): HostError {
  // An engine from a later copy of this package may know more codes.
  const label = LABELS[code] ?? LABELS['invalid-encoding']
  const OwnError = errorClassOf(evm)
  return OwnError ? new OwnError(label) : { error: label, errorType: 'EVMError' }
}
