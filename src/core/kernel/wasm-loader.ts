import probe from '#kernels/probe'
import { binaryFromText } from './binary-text.js'

/** A generated module: its bytes as text, or a compiled module on hosts that take no other. */
export type Binary = string | object

/** The code that does the arithmetic. */
export type Backend = 'wasm' | 'bigint'

let hostRunsWasm: boolean | undefined

function compile(binary: Binary): WebAssembly.Module {
  return typeof binary === 'string'
    ? new WebAssembly.Module(binaryFromText(binary))
    : (binary as WebAssembly.Module)
}

/** The module's exports, or undefined where WebAssembly is missing, forbidden or too old. */
export function instantiate<Exports>(binary: Binary): Exports | undefined {
  // One refusal is enough: under a Content-Security-Policy every attempt files a report.
  if (hostRunsWasm === false) return undefined
  try {
    const { exports } = new WebAssembly.Instance(compile(binary))
    hostRunsWasm = true
    return exports as Exports
  } catch {
    hostRunsWasm = false
    return undefined
  }
}

/** Which back end this host gets: the WebAssembly kernels, or the slower `bigint` fallback. */
export function backend(): Backend {
  if (hostRunsWasm === undefined) instantiate(probe)
  return hostRunsWasm ? 'wasm' : 'bigint'
}
