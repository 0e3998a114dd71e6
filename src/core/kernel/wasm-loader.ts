import { probeBinary as probe } from '#kernels/engine'
import { binaryFromText } from './binary-text.js'
import { answersRightly, demandedKernels, type KernelSet, type WideProbe } from './kernel-set.js'

/** A generated module in each set that has it: its bytes as text, or a compiled module on hosts that take no other. */
export interface Binary {
  readonly portable: string | object
  readonly wide?: string
}

/** The code that does the arithmetic. */
export type Backend = 'wasm' | 'bigint'

const modules = /* @__PURE__ */ new WeakMap<Binary, WebAssembly.Module>()
let isForbidden = false
let hasLoaded = false
let hasFailed = false
let chosen: KernelSet | undefined

function tryToInstantiate<Exports>(code: string | object, binary?: Binary): Exports | undefined {
  // One refusal is enough: under a Content-Security-Policy every attempt files a report.
  if (isForbidden) return undefined
  let module: WebAssembly.Module | undefined
  try {
    module = typeof code === 'string' ? new WebAssembly.Module(binaryFromText(code)) : code
    const { exports } = new WebAssembly.Instance(module)
    hasLoaded = true
    if (binary) modules.set(binary, module)
    return exports as Exports
  } catch (cause) {
    // A host without usable WebAssembly refuses to compile the first module. A RangeError means a lack of resources.
    isForbidden = !hasLoaded && !hasFailed && !module && (cause as Error)?.name !== 'RangeError'
    if (!isForbidden && !hasFailed) {
      console.warn(
        `evm-precompiles: a WebAssembly kernel could not be loaded, so its work runs on the slower bigint fallback. Results are unaffected. The cause was ${cause}`,
      )
    }
    hasFailed = true
    return undefined
  }
}

function hostRunsWide(): boolean {
  // Validating is allowed under any policy.
  if (!probe.wide || !globalThis.WebAssembly?.validate?.(binaryFromText(probe.wide))) return false
  const exports = tryToInstantiate<WideProbe>(probe.wide)
  return exports !== undefined && answersRightly(exports)
}

export function kernelSet(): KernelSet {
  if (chosen) return chosen
  const demanded = demandedKernels()
  const found = demanded !== 'portable' && hostRunsWide() ? 'wide' : 'portable'
  if (demanded === 'wide' && found !== 'wide')
    throw new Error('the wide kernels are demanded, but this host does not run them')
  chosen = found
  return chosen
}

/** The module's exports, or undefined if it cannot be loaded. Callers keep the answer, because a failed attempt is slow. */
export function instantiate<Exports>(binary: Binary): Exports | undefined {
  return tryToInstantiate(binary[kernelSet()] ?? binary.portable, binary)
}

/** The module that this thread runs for a binary. A worker that is sent it shares its optimised code. */
export function loadedModule(binary: Binary): object | undefined {
  return modules.get(binary)
}

/**
 * Tells which code does the arithmetic.
 *
 * @returns `wasm` while every kernel in use runs as WebAssembly, and `bigint` once any runs on the slower fallback.
 */
export function backend(): Backend {
  if (!hasLoaded && !hasFailed) tryToInstantiate(probe.portable)
  return hasFailed ? 'bigint' : 'wasm'
}

/**
 * Tells which set of WebAssembly kernels is in use. Both sets give the same results.
 *
 * @returns `wide` on a runtime with 128-bit arithmetic, `portable` elsewhere, or `none` without WebAssembly.
 */
export function kernels(): KernelSet | 'none' {
  return backend() === 'wasm' || hasLoaded ? kernelSet() : 'none'
}

/**
 * Selects the portable kernels, even on a runtime that could run the wide ones. Call it before any precompile.
 *
 * @throws {Error} If the wide kernels are already in use.
 */
export function usePortableKernels(): void {
  if (chosen === 'wide')
    throw new Error('usePortableKernels must be called first: the wide kernels are in use already')
  chosen = 'portable'
}
