import type { KernelSet } from '../../core/kernel/kernel-set.js'
import { i32, op } from './code.js'
import { ModuleBuilder } from './module-builder.js'

/** The smallest module that needs all that a set of kernels needs: permission to compile, SIMD, and any wide instructions. */
export function buildProbe(kernels: KernelSet): ModuleBuilder {
  const module = new ModuleBuilder(kernels)
  // JavaScriptCore gives only eight memories in a process their guard pages, and the engine's kernels need them all.
  module.memoryBytes = 0
  module.export('probe', (fn) => fn.returns(op('i32x4.all_true', op('i32x4.splat', i32(1)))))
  if (kernels === 'portable') return module
  for (const [i, name] of ['low', 'high'].entries()) {
    module.export(name, (fn) => {
      const [a, b, c, d] = [...'abcd'].map((letter) => fn.parameter(letter, 'i64').get)
      const sum = op('i64.add128', op('i64.mul_wide_s', a, b), op('i64.mul_wide_s', c, d))
      fn.returns(fn.pair(op('i64.sub128', sum, a, c))[i].get, 'i64')
    })
  }
  return module
}
