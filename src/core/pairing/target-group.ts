import { invertAll } from '../fields/batch-inversion.js'
import type { FiniteField } from '../fields/finite-field.js'
import type { Handle } from '../formulas/formula.js'
import type { TargetOperations } from '../formulas/target-formulas.js'
import { type SignedChain, signedChain } from '../groups/signed-chain.js'
import { abs } from '../integers.js'

/** A seed with no more set bits than this is raised bit by bit on compressed squares. */
const SPARSE_WEIGHT = 8
/** A run of compressed squarings must be this long to repay its decompression. */
const COMPRESSED_RUN = 6
const WINDOW_WIDTH = 4

/** Arithmetic in Fp12 for the final exponentiation. Every result is new memory in the caller's scope. */
export class TargetGroup {
  private readonly chain: SignedChain
  /** For a sparse seed, the squarings from each set bit to the next, from the low end. */
  private readonly runs?: number[]

  constructor(
    private readonly fp2: FiniteField,
    readonly ops: TargetOperations,
    private readonly seed: bigint,
  ) {
    this.chain = signedChain(seed, WINDOW_WIDTH)
    const setBits = [...abs(seed).toString(2)]
      .reverse()
      .flatMap((bit, position) => (bit === '1' ? [position] : []))
    if (setBits.length <= SPARSE_WEIGHT && setBits[0] >= COMPRESSED_RUN) {
      this.runs = setBits.map((position, i) => position - (setBits[i - 1] ?? 0))
    }
  }

  one(): Handle {
    const out = this.allocate()
    this.ops.fromFp2(out, this.fp2.one)
    return out
  }

  product(first: Handle, ...others: Handle[]): Handle {
    const out = this.allocate()
    this.ops.copy(out, first)
    for (const factor of others) this.ops.mul(out, out, factor)
    return out
  }

  conjugate(f: Handle): Handle {
    const out = this.allocate()
    this.ops.conjugate(out, f)
    return out
  }

  frobenius(f: Handle, times = 1): Handle {
    const out = this.allocate()
    for (let i = 0; i < times; i++) this.ops.frobenius(out, i === 0 ? f : out)
    return out
  }

  /** f^((p⁶ - 1)(p² + 1)), which is cyclotomic. f must not be zero. */
  easyPart(f: Handle): Handle {
    // The product of f and its five conjugates over Fp2 lies in Fp2, where it is inverted.
    const conjugate = this.conjugate(f)
    const second = this.frobenius(this.product(f, conjugate), 2)
    const others = this.product(conjugate, second, this.frobenius(second, 2))
    const norm = this.product(f, others)
    const normInverse = this.allocate()
    this.fp2.invert(norm, norm)
    this.ops.fromFp2(normInverse, norm)
    const unitary = this.product(conjugate, others, normInverse)
    return this.product(unitary, this.frobenius(unitary, 2))
  }

  /** The element must be cyclotomic. */
  square(f: Handle, times = 1): Handle {
    const out = this.allocate()
    this.ops.squareCyclotomic(out, f, times)
    return out
  }

  /** The element must be cyclotomic. */
  powerOfSeed(f: Handle): Handle {
    return (this.runs && this.powerByBits(f, this.runs)) ?? this.powerByWindows(f)
  }

  private powerByWindows(f: Handle): Handle {
    const { ops, chain } = this
    const square = this.square(f)
    const oddPowers = [f]
    while (oddPowers.length < 1 << (WINDOW_WIDTH - 2))
      oddPowers.push(this.product(oddPowers[oddPowers.length - 1], square))
    const power = (digit: number): Handle =>
      digit > 0 ? oddPowers[digit >> 1] : this.conjugate(oddPowers[-digit >> 1])

    const out = this.product(power(chain.first))
    for (const { doublings, digit } of chain.steps) {
      ops.squareCyclotomic(out, out, doublings)
      if (digit !== 0) ops.mul(out, out, power(digit))
    }
    return out
  }

  /** Undefined for the rare elements, such as 1, that cannot be decompressed. */
  private powerByBits(f: Handle, runs: readonly number[]): Handle | undefined {
    const lastCompressed = runs.findLastIndex((run) => run >= COMPRESSED_RUN)
    const squares: Handle[] = []
    for (const run of runs.slice(0, lastCompressed + 1)) {
      const square = this.allocate()
      this.ops.squareCompressed(square, squares.at(-1) ?? f, run)
      squares.push(square)
    }
    if (!this.decompress(squares)) return undefined
    for (const run of runs.slice(lastCompressed + 1))
      squares.push(this.square(squares[squares.length - 1], run))
    const power = this.product(squares[0], ...squares.slice(1))
    return this.seed < 0n ? this.conjugate(power) : power
  }

  private decompress(squares: readonly Handle[]): boolean {
    const { fp2, ops } = this
    const numerators = squares.map(() => fp2.allocate(2))
    for (const [i, f] of squares.entries()) ops.missingCoefficient(numerators[i], f)
    const denominators = numerators.map((numerator) => numerator + fp2.size)
    if (denominators.some((denominator) => fp2.ops.isZero(denominator))) return false
    const inverses = invertAll(fp2, denominators)
    for (const [i, f] of squares.entries()) {
      fp2.ops.mul(numerators[i], numerators[i], inverses + i * fp2.size)
      ops.decompress(f, f, numerators[i])
    }
    return true
  }

  private allocate(): Handle {
    return this.fp2.allocate(6)
  }
}
