import probe from '#kernels/probe'

/** A generated module: base64 text, or a compiled module on hosts that take no other. */
export type Binary = string | object

/** The code that does the arithmetic. */
export type Backend = 'wasm' | 'bigint'

let hostRunsWasm: boolean | undefined

function compile(binary: Binary): WebAssembly.Module {
  if (typeof binary !== 'string') return binary as WebAssembly.Module
  const text = atob(binary)
  const bytes = new Uint8Array(text.length)
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i)
  return new WebAssembly.Module(bytes)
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
