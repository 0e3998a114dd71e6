import type { Formula } from '../../core/formulas/formula.js'
import { type Code, call, i32, op, range } from '../wasm/code.js'
import type { FunctionBuilder } from '../wasm/function-builder.js'
import { isWithin, type Layout } from './layout.js'
import { Planner } from './planner.js'
import { Program, type Step, type Value } from './program.js'
import type { Routines } from './routines.js'
import type { Node, Tracer } from './trace.js'

/**
 * Has each result computed straight into its output where that is safe, and copied there at the end where not.
 * An output may be an input, so element j is written only after the last read of any input's element j.
 */
function placeOutputs(program: Program, outputs: Value[][]): void {
  const taken = new Set<Value>()
  const results = outputs.flatMap((values, operand) =>
    values.map((source, index) => {
      const value = source.place.kind === 'temporary' && !taken.has(source) ? source : program.copy(source)
      taken.add(value)
      return { value, operand, index }
    }),
  )
  const { steps } = program
  const lastObstacles = results.map(({ index }) =>
    steps.findLastIndex(
      (step) =>
        !step.result || step.operands.some(({ place }) => place.kind === 'operand' && place.index === index),
    ),
  )
  for (const [i, { value, operand, index }] of results.entries()) {
    const isSafe = steps.findIndex((step) => step.result === value) >= lastObstacles[i]
    const final = isSafe ? value : program.copy(value)
    final.place = { kind: 'operand', operand, index }
  }
}

/** Offsets in the scratch area, each reused once its value is dead. */
function allocateTemporaries(
  layout: Layout,
  steps: readonly Step[],
): { offsets: Map<Value, number>; bytes: number } {
  const offsets = new Map<Value, number>()
  const free = { unreduced: [] as number[], reduced: [] as number[] }
  let bytes = 0
  for (const [i, { result, operands }] of steps.entries()) {
    // Every routine allows its result to replace an operand of the same width.
    for (const value of new Set(operands)) {
      const offset = offsets.get(value)
      const isDead = steps.findLastIndex((step) => step.operands.includes(value)) === i
      if (offset !== undefined && isDead) free[value.unreduced ? 'unreduced' : 'reduced'].push(offset)
    }
    if (result?.place.kind !== 'temporary') continue
    const reused = free[result.unreduced ? 'unreduced' : 'reduced'].pop()
    offsets.set(result, reused ?? bytes)
    if (reused === undefined)
      bytes += 16 * Math.ceil((result.unreduced ? layout.unreducedBytes : layout.bytes) / 16)
  }
  return { offsets, bytes }
}

export function emitFormula(
  fn: FunctionBuilder,
  routines: Routines,
  tracer: Tracer,
  formula: Formula<Node>,
): void {
  const { layout } = routines
  const program = new Program(routines)
  const trace = tracer.trace(formula)
  const outputs = new Planner(layout, program).plan(trace)
  if (!outputs.flat().every(({ bound }) => isWithin(bound, layout.stored)))
    throw new Error('a result is too large to store')
  placeOutputs(program, outputs)
  const { offsets, bytes } = allocateTemporaries(layout, program.steps)
  const scratch = routines.scratch(bytes)
  const operands = range(formula.outputs.length + formula.inputs.length).map((i) =>
    fn.parameter(`operand${i}`),
  )

  function address(value: Value): Code {
    const { place } = value
    if (place.kind === 'constant') return i32(place.address)
    if (place.kind === 'temporary') return i32(scratch + (offsets.get(value) as number))
    const base = operands[place.operand].get
    return place.index === 0 ? base : op('i32.add', base, i32(place.index * layout.bytes))
  }

  function returnIfAll([test, ...others]: Code[]): void {
    if (test) fn.when(test, () => returnIfAll(others))
    else fn.returns(i32(1))
  }

  function emitSteps(): void {
    for (const step of program.steps) {
      if (step.result) fn.emit(call(step.routine, address(step.result), ...step.operands.map(address)))
      else returnIfAll(step.operands.map((value) => call(step.routine, address(value))))
    }
  }

  if (formula.repeats) {
    const count = fn.parameter('count')
    fn.loop((exitIf) => {
      emitSteps()
      count.set(op('i32.sub', count.get, i32(1)))
      exitIf(op('i32.le_s', count.get, i32(0)))
      operands[1].set(operands[0].get)
    })
  } else {
    emitSteps()
  }
  fn.returns(i32(0))
}
