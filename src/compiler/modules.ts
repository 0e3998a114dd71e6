import { buildBlake2 } from './blake2/module.js'
import { compileKernel } from './field/compile-kernel.js'
import { KERNEL_SPECS } from './kernel-specs.js'
import { buildModexp } from './modexp/module.js'
import type { ModuleBuilder } from './wasm/module-builder.js'
import { buildProbe } from './wasm/probe.js'

/** Every generated module, by the name under which it is imported: `#kernels/<name>`. */
export const MODULES: Record<string, () => ModuleBuilder> = {
  probe: buildProbe,
  ...Object.fromEntries(
    Object.entries(KERNEL_SPECS).map(([name, spec]) => [name, () => compileKernel(spec)]),
  ),
  modexp: buildModexp,
  blake2: buildBlake2,
}
