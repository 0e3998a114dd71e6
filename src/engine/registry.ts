import type { Definition } from './definition.js'
import type { Engine } from './engine.js'

// Kept beside the engines and not on them, so that definitions stay out of the public interface.
const active = /* @__PURE__ */ new WeakMap<Engine, readonly Definition[]>()

export function registerDefinitions(engine: Engine, definitions: readonly Definition[]): void {
  active.set(engine, definitions)
}

/** An engine's active precompiles, in order of address. */
export function definitionsOf(engine: Engine, what = 'engine'): readonly Definition[] {
  const definitions = active.get(engine)
  if (!definitions) throw new TypeError(`${what} must come from createEngine`)
  return definitions
}
