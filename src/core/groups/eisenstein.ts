import { lazy } from '../../support/lazy.js'
import { abs } from '../integers.js'
import type { BitColumns } from './bit-columns.js'
import type { Group, Point } from './group.js'
import { ScalarList } from './scalar-list.js'
import { runningSums } from './window-tables.js'

// On y² = x³ + b the endomorphism is a cube root of unity ω, so a split scalar is an Eisenstein integer a + bω.
// Its 48 residues modulo 8 that 2 does not divide are 8 digits times the six units, and a unit's multiple of a
// point is nearly free. Both parts then share their digits: 39 additions, where a form for each part takes 44.

export const EISENSTEIN_WIDTH = 3
const MASK = (1 << EISENSTEIN_WIDTH) - 1

/** The digits are a walk from 1 in steps of one unit. Before each step, the unit is multiplied by this power of -ω. */
const TURNS = [1, 0, 4, 0, 0, 1, 4]

type Eisenstein = readonly [a: number, b: number]

/** `sign` times entry `index` of the table is (a + bω) times the point. */
interface Digit {
  readonly a: number
  readonly b: number
  readonly index: number
  readonly sign: number
}

const timesOmega = ([a, b]: Eisenstein): Eisenstein => [-b, a - b]
const residue = (a: number, b: number): number => ((a & MASK) << EISENSTEIN_WIDTH) | (b & MASK)

function digitsByResidue(): Digit[] {
  const walk: Eisenstein[] = [[1, 0]]
  let unit = walk[0]
  for (const [i, turn] of TURNS.entries()) {
    for (let j = 0; j < turn; j++) unit = timesOmega([-unit[0], -unit[1]])
    walk.push([walk[i][0] + unit[0], walk[i][1] + unit[1]])
  }
  const entries = walk.flatMap((digit) => [digit, timesOmega(digit), timesOmega(timesOmega(digit))])
  const digits: Digit[] = []
  for (const [index, [a, b]] of entries.entries()) {
    for (const sign of [1, -1])
      digits[residue(sign * a, sign * b)] = { a: sign * a, b: sign * b, index, sign }
  }
  return digits
}

export const eisensteinDigits = /* @__PURE__ */ lazy(digitsByResidue)
const parts = /* @__PURE__ */ new ScalarList(2)

/** Each digit's multiple of the point, followed by that times ω and ω². */
function table(group: Group, point: Point): Point[] {
  const { endomorphismAffine, negateAffine } = group.ops
  const unit = group.toJacobian(point)
  const multiples = runningSums(group, point, unit, TURNS.length, (step) => {
    for (let j = 0; j < TURNS[step] % 3; j++) endomorphismAffine(unit, unit)
    if (TURNS[step] % 2 === 1) negateAffine(unit, unit)
  })
  const entries: Point[] = []
  for (const multiple of multiples) {
    const image = group.endomorphism(multiple)
    entries.push(multiple, image, group.endomorphism(image))
  }
  return entries
}

/** Whether the group's endomorphism is ω. On the twists it is ψ. */
export function splitsByOmega({ field, scalarSplit }: Group): boolean {
  return field.degree === 1 && scalarSplit.parts === 2
}

/** Adds scalar · point, for a finite point of the subgroup. */
export function addEisensteinMultiple(columns: BitColumns, group: Group, point: Point, scalar: bigint): void {
  const digits = eisensteinDigits()
  const entries = table(group, point)
  const [first, second] = group.scalarSplit.split(scalar)
  parts.set(0, abs(first))
  parts.set(1, abs(second))
  const signOfA = first < 0n ? -1 : 1
  const signOfB = second < 0n ? -1 : 1
  const length = Math.max(parts.bitLength(0), parts.bitLength(1))
  // The carry. No digit is longer than 5, so it dies out a few positions past the top.
  let a = 0
  let b = 0
  for (let position = 0; position < length || a !== 0 || b !== 0; ) {
    const bitsOfA = parts.window(0, position, EISENSTEIN_WIDTH)
    const bitsOfB = parts.window(1, position, EISENSTEIN_WIDTH)
    if ((((a + bitsOfA) | (b + bitsOfB)) & 1) === 0) {
      a = (a + signOfA * (bitsOfA & 1)) >> 1
      b = (b + signOfB * (bitsOfB & 1)) >> 1
      position++
      continue
    }
    a += signOfA * bitsOfA
    b += signOfB * bitsOfB
    const digit = digits[residue(a, b)]
    columns.add(position, digit.sign * entries[digit.index])
    a = (a - digit.a) >> EISENSTEIN_WIDTH
    b = (b - digit.b) >> EISENSTEIN_WIDTH
    position += EISENSTEIN_WIDTH
  }
}
