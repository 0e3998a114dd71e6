import { BigintKernel } from './bigint-kernel.js'
import type { Kernel } from './kernel.js'
import type { KernelSpec } from './specs.js'
import { type KernelExports, WasmKernel } from './wasm-kernel.js'
import { type Binary, instantiate } from './wasm-loader.js'

/** `binary` must have been compiled from `spec`. */
export function loadKernel<Ops>(spec: KernelSpec<Ops>, binary: Binary): Kernel<Ops> {
  const exports = instantiate<KernelExports>(binary)
  return exports ? new WasmKernel(spec.modulus, exports) : new BigintKernel(spec)
}
