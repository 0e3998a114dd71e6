import { Address } from '@ethereumjs/util'
import type { PrecompileError } from '../../precompiles/wire/errors.js'
import { type AddressKey, addressKey, type HexAddress, hexAddress } from '../engine/address.js'
import type { CallResult } from '../engine/call.js'
import type { Engine } from '../engine/engine.js'
import { parseHex } from '../support/hex.js'
import { type HostError, hostError } from './failure.js'

/** The `Address` of ethereumjs. It is written out so that our types need no other package. */
export interface HostAddress {
  readonly bytes: Uint8Array
  equals(other: { readonly bytes: Uint8Array }): boolean
  isZero(): boolean
  isPrecompileOrSystemAddress(): boolean
  toBytes(): Uint8Array
  toString(): HexAddress
}

export const hostAddress = (key: AddressKey): HostAddress => new Address(parseHex(hexAddress(key)))

/** What a host hands to a precompile. */
export interface HostInput {
  readonly data: Uint8Array
  readonly gasLimit: bigint
  readonly common?: unknown
  readonly _EVM?: unknown
}

export interface HostResult {
  returnValue: Uint8Array
  executionGasUsed: bigint
  exceptionError?: HostError
}

export type HostFunction = (input: HostInput) => HostResult

/** One of a host's `customPrecompiles`. Without a function it removes the host's own. */
export interface Entry {
  readonly address: HostAddress
  readonly function?: HostFunction
}

/** The call that `onError` is told about. */
export interface FailedCall {
  readonly name: string
  readonly address: HexAddress
  /** A copy of the input, which the callback may keep. */
  readonly input: Uint8Array
  readonly gasLimit: bigint
}

/** The options that every plug-in accepts. */
export interface HostOptions {
  /** Receives the reason of each failed call, which the EVM would discard. If it throws, the run is aborted. */
  readonly onError?: (error: PrecompileError, call: FailedCall) => void
}

export function checkHook(onError: unknown): void {
  if (onError !== undefined && typeof onError !== 'function') {
    throw new TypeError(`onError must be a function, got ${typeof onError}`)
  }
}

/** A new object each time, since the host writes to it. */
export function hostResult(
  { name, address }: { readonly name: string; readonly address: AddressKey },
  { data, gasLimit, _EVM }: HostInput,
  { output, gasUsed, error }: CallResult,
  onError: HostOptions['onError'],
): HostResult {
  if (!error) return { returnValue: output, executionGasUsed: gasUsed }
  onError?.(error, { name, address: hexAddress(address), input: new Uint8Array(data), gasLimit })
  return { returnValue: output, executionGasUsed: gasUsed, exceptionError: hostError(error.code, _EVM) }
}

export function hostFunctions(
  engine: Engine,
  onError: HostOptions['onError'],
): Map<AddressKey, HostFunction> {
  checkHook(onError)
  const functions = new Map<AddressKey, HostFunction>()
  for (const address of engine.addresses.map(addressKey)) {
    const precompile = { name: engine.nameOf(address), address }
    functions.set(address, (input) =>
      hostResult(precompile, input, engine.call(address, input.data, input.gasLimit), onError),
    )
  }
  return functions
}
