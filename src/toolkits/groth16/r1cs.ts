import { centred } from '../../core/integers.js'
import { Container, type Cursor } from './container.js'
import { CURVES, type CurveName, SCALAR_BYTES } from './curves.js'
import { Groth16Error } from './errors.js'
import type { FileBytes } from './file-bytes.js'
import { rangeTest, scalarAt } from './scalars.js'
import { witnessFor } from './wtns.js'

export interface Term {
  readonly wire: number
  readonly coefficient: bigint
}

/** a · b = c, where each is the sum of its terms. */
export interface Constraint {
  readonly a: Term[]
  readonly b: Term[]
  readonly c: Term[]
}

/** A circuit's curve, sizes and constraints. */
export interface R1cs {
  readonly curve: CurveName
  /** The number of wires, including the constant 1. */
  readonly wires: number
  readonly publicOutputs: number
  readonly publicInputs: number
  readonly privateInputs: number
  readonly constraintCount: number
  /** Decodes the constraints one at a time, from the bytes that were read. */
  constraints(): IterableIterator<Constraint>
}

/** The result of `checkWitness`. */
export type WitnessCheck =
  | { readonly ok: true }
  | {
      readonly ok: false
      /** The first constraint that fails, counted from 0 as in circom and snarkjs. */
      readonly constraint: number
      /** The wires that the constraint uses, in ascending order. */
      readonly wires: number[]
      readonly message: string
    }

const TERM_BYTES = 4 + SCALAR_BYTES
const CUSTOM_GATE_USES = 5

/**
 * Reads a circuit's curve and sizes. Its constraints are read on demand.
 *
 * @param r1cs The bytes of an .r1cs file.
 * @throws {Groth16Error} If the file is malformed or of an unsupported kind.
 */
export function readR1cs(r1cs: FileBytes): R1cs {
  const container = new Container('r1cs', r1cs)
  const header = container.section(1, 'header')
  const curve = header.prime('order')
  const wires = header.u32('the wire count')
  const publicOutputs = header.u32('the output count')
  const publicInputs = header.u32('the public input count')
  const privateInputs = header.u32('the private input count')
  header.u64('the label count')
  const constraintCount = header.u32('the constraint count')
  header.expectEnd()
  // Private inputs do not count, since circom may optimise their wires away.
  if (publicOutputs + publicInputs >= wires) {
    throw header.error(
      'malformed',
      `${publicOutputs + publicInputs} public signals do not fit in ${wires} wires`,
    )
  }
  container.section(3, 'wire labels').expectItems(wires, 8, 'labels')
  if (
    container.has(CUSTOM_GATE_USES) &&
    container.section(CUSTOM_GATE_USES, 'custom gates').u32('the count') > 0
  ) {
    throw new Groth16Error('unsupported', 'r1cs', 'the circuit uses custom gates, which Groth16 cannot prove')
  }

  const body = (): Cursor => container.section(2, 'constraints')
  checkConstraints(body(), constraintCount, wires, curve.data.order)
  return {
    curve: curve.name,
    wires,
    publicOutputs,
    publicInputs,
    privateInputs,
    constraintCount,
    *constraints() {
      const cursor = body()
      for (let i = 0; i < constraintCount; i++) {
        yield { a: readTerms(cursor), b: readTerms(cursor), c: readTerms(cursor) }
      }
    },
  }
}

function checkConstraints(cursor: Cursor, count: number, wires: number, order: bigint): void {
  const isInRange = rangeTest(order)
  for (let index = 0; index < count; index++) {
    for (let side = 0; side < 3; side++) {
      if (cursor.remaining < 4) {
        throw cursor.error('malformed', `cut short: it holds ${index} of ${count} constraints`)
      }
      const terms = cursor.u32('a term count')
      if (terms * TERM_BYTES > cursor.remaining) {
        throw cursor.error(
          'malformed',
          `constraint ${index} claims ${terms} terms, but ${cursor.remaining} bytes are left`,
        )
      }
      for (let i = 0; i < terms; i++) {
        const wire = cursor.u32('a wire')
        if (wire >= wires)
          throw cursor.error('out-of-range', `constraint ${index} uses wire ${wire} of ${wires}`)
        if (!isInRange(cursor.file, cursor.skip(SCALAR_BYTES, 'a coefficient'))) {
          throw cursor.error(
            'out-of-range',
            `constraint ${index} has a coefficient that is not below the group order`,
          )
        }
      }
    }
  }
  cursor.expectEnd()
}

function readTerms(cursor: Cursor): Term[] {
  const terms: Term[] = []
  for (let left = cursor.u32('a term count'); left > 0; left--) {
    terms.push({ wire: cursor.u32('a wire'), coefficient: cursor.integer(SCALAR_BYTES, 'a coefficient') })
  }
  return terms
}

/**
 * Checks whether a witness satisfies a circuit.
 *
 * @param r1cs The bytes of an .r1cs file.
 * @param wtns The bytes of a .wtns file.
 * @returns `{ ok: true }`, or the first constraint that fails with its wires.
 * @throws {Groth16Error} If a file is malformed, or the files do not belong together.
 */
export function checkWitness(r1cs: FileBytes, wtns: FileBytes): WitnessCheck {
  const circuit = readR1cs(r1cs)
  const curve = CURVES[circuit.curve]
  const { order } = curve.data
  const scalars = witnessFor({ curve, wires: circuit.wires }, 'r1cs', wtns)
  const evaluate = (terms: Term[]): bigint =>
    terms.reduce((sum, { wire, coefficient }) => sum + coefficient * scalarAt(scalars, wire), 0n) % order

  let constraint = 0
  for (const { a, b, c } of circuit.constraints()) {
    const [left, right, product] = [a, b, c].map(evaluate)
    if ((left * right) % order !== product) {
      const wires = [...new Set([...a, ...b, ...c].map(({ wire }) => wire))].sort((x, y) => x - y)
      const [x, y, z] = [left, right, product].map((value) => centred(value, order))
      return {
        ok: false,
        constraint,
        wires,
        message: `constraint ${constraint} fails: ${x} · ${y} is not ${z}`,
      }
    }
    constraint++
  }
  return { ok: true }
}
