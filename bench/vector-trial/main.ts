// The kernels' field product beside forms that use vector lanes. Each is checked against bigint, then timed.
import assert from 'node:assert/strict'
import { figure } from '../../dist/src/bench/format.js'
import { currentHost, describeHost } from '../../dist/src/bench/host.js'
import { median, pairedRatio, timeInTurns } from '../../dist/src/bench/timing.js'
import { call, i32, op, range } from '../../src/compiler/wasm/code.js'
import { ModuleBuilder } from '../../src/compiler/wasm/module-builder.js'
import { BLS12_381 } from '../../src/core/curves/bls12-381.js'
import { BN254 } from '../../src/core/curves/bn254.js'
import { bitLength } from '../../src/core/integers.js'
import { markdownTable, times } from '../output.js'
import { A, B, digits, type Form, forms, OUT } from './forms.js'

const SCHEDULE = { rounds: 101, sliceMilliseconds: 2, warmUpMilliseconds: 200, budgetMilliseconds: 1000 }

interface Trial {
  readonly memory: WebAssembly.Memory
  run(count: number): void
}

/** Undefined where the engine lacks the form's instructions. */
async function build(form: Form): Promise<Trial | undefined> {
  const module = new ModuleBuilder()
  module.define('pair', (fn) => form.emit(fn, module))
  module.export('run', (fn) => {
    const count = fn.parameter('count')
    fn.loop((exitIf) => {
      fn.emit(call('pair'))
      count.set(op('i32.sub', count.get, i32(1)))
      exitIf(op('i32.eqz', count.get))
    })
  })
  const binary = await module.assemble()
  if (!WebAssembly.validate(binary)) return undefined
  return new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as unknown as Trial
}

function check(form: Form, trial: Trial, modulus: bigint): void {
  const view = new DataView(trial.memory.buffer)
  const { get, set } = {
    i32: {
      get: (at: number) => BigInt(view.getInt32(at, true)),
      set: (at: number, limb: bigint) => view.setInt32(at, Number(limb), true),
    },
    i64: {
      get: (at: number) => view.getBigInt64(at, true),
      set: (at: number, limb: bigint) => view.setBigInt64(at, limb, true),
    },
    f64: {
      get: (at: number) => BigInt(view.getFloat64(at, true)),
      set: (at: number, limb: bigint) => view.setFloat64(at, Number(limb), true),
    },
  }[form.cell]
  for (const round of range(50)) {
    const operands = [0, 1].map((lane) =>
      [3n, 5n].map((base) => base ** BigInt(400 + 2 * round + lane) % modulus),
    )
    for (const [lane, values] of operands.entries()) {
      for (const [i, address] of [A, B].entries()) {
        for (const [limb, digit] of digits(values[i], form).entries())
          set(address + form.offset(limb, lane), digit)
      }
    }
    trial.run(1)
    for (const [lane, [a, b]] of operands.entries()) {
      const result = range(form.limbs).reduce(
        (sum, limb) => sum + (get(OUT + form.offset(limb, lane)) << BigInt(form.bits * limb)),
        0n,
      )
      assert.equal(
        ((result << BigInt(form.bits * form.limbs)) - a * b) % modulus,
        0n,
        `${form.name} is wrong`,
      )
    }
  }
}

const rows: string[][] = []
for (const { modulus } of [BN254, BLS12_381]) {
  const entries: { form: Form; trial: Trial }[] = []
  for (const form of forms(modulus)) {
    const trial = await build(form)
    if (trial) {
      check(form, trial, modulus)
      entries.push({ form, trial })
    } else {
      console.error(`${form.name}: not in this engine`)
    }
  }
  const timers = entries.map(({ trial }) => (count: number) => {
    const start = performance.now()
    trial.run(count)
    return performance.now() - start
  })
  const samples = await timeInTurns(timers, SCHEDULE)
  for (const [i, { form }] of entries.entries()) {
    const nanoseconds = (1000 * median(samples[i])) / 2
    rows.push([
      `${bitLength(modulus)} bits`,
      form.name,
      figure(nanoseconds),
      times(pairedRatio(samples[i], samples[0])),
    ])
  }
}
console.log(`${describeHost(currentHost())}.\n`)
console.log(markdownTable(['Field', 'Form', 'ns a product', '÷ the kernels'], 'llrr', rows))
