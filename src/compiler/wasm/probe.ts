import { i32, op } from './code.js'
import { ModuleBuilder } from './module-builder.js'

/** The smallest module that needs all that the kernels need: permission to compile, and SIMD. */
export function buildProbe(): ModuleBuilder {
  const module = new ModuleBuilder()
  module.export('probe', (fn) => fn.returns(op('i32x4.all_true', op('i32x4.splat', i32(1)))))
  return module
}
