import { blake2Binary } from '#kernels/engine'
import { lazy } from '../../support/lazy.js'
import { instantiate } from '../kernel/wasm-loader.js'
import { SCHEDULE_ROUNDS, STATE_BYTES } from './constants.js'
import { type Compress, portableCompress } from './portable.js'

interface Exports {
  memory: WebAssembly.Memory
  /** Sets up the work matrix from the operands at address 0. */
  begin(isFinal: number): void
  /** Runs `count` ≥ 1 rounds from the start of the schedule. */
  rounds(count: number): void
  /** Leaves the new state at address 0. */
  finish(): void
}

/** A WebAssembly function is only replaced by faster code between calls, so a long run is cut into these. */
const ROUNDS_PER_CALL = 100 * SCHEDULE_ROUNDS

function kernelCompress(kernel: Exports): Compress {
  const memory = new Uint8Array(kernel.memory.buffer)
  return (rounds, operands, isFinal) => {
    memory.set(operands)
    kernel.begin(isFinal ? 1 : 0)
    for (let left = rounds; left > 0; left -= ROUNDS_PER_CALL) kernel.rounds(Math.min(left, ROUNDS_PER_CALL))
    kernel.finish()
    return memory.slice(0, STATE_BYTES)
  }
}

const load = /* @__PURE__ */ lazy(() => {
  const kernel = instantiate<Exports>(blake2Binary)
  return kernel ? kernelCompress(kernel) : portableCompress()
})

/** BLAKE2b's compression function F, with any number of rounds. */
export const compress: Compress = (rounds, operands, isFinal) => load()(rounds, operands, isFinal)
