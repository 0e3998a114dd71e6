import loadWabt from 'wabt'
import { FunctionBuilder } from './function-builder.js'

/** One WebAssembly module with an exported, growable `memory`. */
export class ModuleBuilder {
  private readonly functions = new Map<string, string>()
  private readonly fields: string[] = []

  /** Builds the function unless one of this name exists, so a name must say all that the body depends on. */
  define(name: string, build: (fn: FunctionBuilder) => void): string {
    if (!this.functions.has(name)) {
      const fn = new FunctionBuilder()
      try {
        build(fn)
      } catch (cause) {
        throw new Error(`in ${name}: ${(cause as Error).message}`, { cause })
      }
      this.functions.set(name, fn.toText(name))
    }
    return name
  }

  export(name: string, build: (fn: FunctionBuilder) => void): void {
    this.fields.push(`(export "${name}" (func $${this.define(name, build)}))`)
  }

  exportConstant(name: string, value: number): void {
    this.fields.push(`(global (export "${name}") i32 (i32.const ${value}))`)
  }

  data(address: number, bytes: Uint8Array): void {
    const escaped = Array.from(bytes, (byte) => `\\${byte.toString(16).padStart(2, '0')}`)
    this.fields.push(`(data (i32.const ${address}) "${escaped.join('')}")`)
  }

  /** `named` keeps the function names, for profiling. */
  async assemble(named = false): Promise<Uint8Array<ArrayBuffer>> {
    const text = ['(module (memory (export "memory") 1)', ...this.functions.values(), ...this.fields, ')']
    const parsed = (await loadWabt()).parseWat('kernel.wat', text.join('\n'), { relaxed_simd: true })
    try {
      parsed.validate()
      return new Uint8Array(parsed.toBinary({ write_debug_names: named }).buffer)
    } finally {
      parsed.destroy()
    }
  }
}
