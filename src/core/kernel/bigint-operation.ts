import type { Arithmetic } from '../formulas/arithmetic.js'
import type { Formula, Handle } from '../formulas/formula.js'

// The fallback runs a formula once on symbols, and from then on replays the list of steps. That spares it the
// formula's arrays and calls, and lets it put off each remainder, which costs as much as several products.

const ADD = 0
const SUB = 1
const MUL = 2
const REMAINDER = 3

/** A step, a constant (only `value`) or an input (neither). */
export interface Term {
  readonly step?: readonly [operator: number, a: Term, b: Term]
  readonly value?: bigint
  /** About as long as a product, so it must be reduced before it is a factor. */
  readonly isWide?: boolean
  /** Kept, so that a term is reduced once however often it is used. */
  remainder?: Term
}

export type Operation = (...handles: Handle[]) => number

function remainder(a: Term): Term {
  if (!a.step || a.step[0] === REMAINDER) return a
  a.remainder ??= { step: [REMAINDER, a, a] }
  return a.remainder
}

export function symbolicArithmetic(modulus: bigint): Arithmetic<Term> {
  const reduce = (a: Term): Term => a.remainder ?? (a.isWide ? remainder(a) : a)
  const linear = (operator: number, a: Term, b: Term): Term => ({
    step: [operator, a, b],
    isWide: a.isWide || b.isWide,
  })
  const latest = (a: Term): Term => a.remainder ?? a
  const mul = (a: Term, b: Term): Term => ({ step: [MUL, reduce(a), reduce(b)], isWide: true })
  return {
    modulus,
    constant: (value) => ({ value: value % modulus }),
    add: (a, b) => linear(ADD, latest(a), latest(b)),
    sub: (a, b) => linear(SUB, latest(a), latest(b)),
    times: (a, value) => (value === 1n ? a : linear(MUL, latest(a), { value })),
    mul,
    sqr: (a) => mul(a, a),
    reduce,
    fuse: (a) => a,
  }
}

interface Program {
  /** The inputs' elements in order, then constants and the results of steps. */
  readonly registers: bigint[]
  /** Four numbers a step: the operator, and the registers of its result and its operands. */
  readonly code: Int32Array
  readonly outputs: readonly (readonly number[])[]
  readonly unlessZero: readonly number[] | undefined
}

function record(formula: Formula<Term>): Program {
  const places = new Map<Term, number>()
  const registers: bigint[] = []
  const code: number[] = []

  function place(term: Term): number {
    let register = places.get(term)
    if (register !== undefined) return register
    const { step, value = 0n } = term
    const operands = step ? [place(step[1]), place(step[2])] : []
    register = registers.push(value) - 1
    places.set(term, register)
    if (step) code.push(step[0], register, ...operands)
    return register
  }

  const inputs = formula.inputs.map((shape) => {
    const elements = Array.from({ length: shape.size }, (): Term => ({}))
    elements.forEach(place)
    return shape.read(elements, 0)
  })
  const outcome = formula.run(...inputs)
  const placeReduced = (term: Term): number => place(remainder(term))
  const outputs = formula.outputs.map((shape, i) => {
    const elements: Term[] = []
    shape.write(elements, 0, outcome.results[i])
    return elements.map(placeReduced)
  })
  const unlessZero = outcome.unlessZero?.map(placeReduced)
  return { registers, code: Int32Array.from(code), outputs, unlessZero }
}

function replay({ registers, code }: Program, modulus: bigint): void {
  for (let at = 0; at < code.length; at += 4) {
    const operator = code[at]
    const a = registers[code[at + 2]]
    const b = registers[code[at + 3]]
    registers[code[at + 1]] =
      operator === ADD ? a + b : operator === SUB ? a - b : operator === MUL ? a * b : a % modulus
  }
}

/** The formula as an operation on `memory`, whose values lie in (-modulus, modulus). */
export function bigintOperation(formula: Formula<Term>, memory: bigint[], modulus: bigint): Operation {
  const { inputs } = formula
  let program: Program | undefined

  const once: Operation = (...handles) => {
    program ??= record(formula)
    const { registers, outputs, unlessZero } = program
    for (let i = 0, next = 0; i < inputs.length; i++) {
      const handle = handles[outputs.length + i]
      for (let j = 0; j < inputs[i].size; j++) registers[next++] = memory[handle + j]
    }
    replay(program, modulus)
    if (unlessZero?.every((register) => registers[register] === 0n)) return 1
    for (let i = 0; i < outputs.length; i++) {
      for (let j = 0; j < outputs[i].length; j++) memory[handles[i] + j] = registers[outputs[i][j]]
    }
    return 0
  }

  if (!formula.repeats) return once
  return (out, input, count) => {
    for (let i = 0; i < count; i++) once(out, i === 0 ? input : out)
    return 0
  }
}
