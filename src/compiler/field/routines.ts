import { STAGING_BYTES } from '../../core/kernel/wasm-kernel.js'
import type { ModuleBuilder } from '../wasm/module-builder.js'
import { type Bound, type Layout, LIMB_BYTES } from './layout.js'
import { WorkArea } from './product-terms.js'
import { emitProductSum, emitReduction, emitUnreducedProduct, type ProductSum } from './products.js'
import { emitCarriedSum, emitSum, emitTightSum } from './sums.js'
import { emitZeroTest } from './zero-test.js'

const CONSTANT_AREA_BYTES = 4096

function signature(factors: readonly bigint[]): string {
  return factors.map((factor) => (factor < 0n ? `${factor}` : `+${factor}`)).join('')
}

/**
 * The limb-level functions of one kernel, each built on first use and returned by name, and its static memory:
 * the staging area, the products' work area, constants, and the formulas' scratch space.
 * Formulas are sequences of calls to these few functions,
 * which keeps a kernel small enough for the processor's instruction cache.
 */
export class Routines {
  private readonly constants = new Map<bigint, number>()
  private readonly workArea: number
  private readonly constantsStart: number
  private readonly scratchStart: number
  private scratchBytes = 0

  constructor(
    readonly layout: Layout,
    private readonly module: ModuleBuilder,
  ) {
    this.workArea = STAGING_BYTES
    this.constantsStart = this.workArea + WorkArea.BYTES
    this.scratchStart = 64 * Math.ceil((this.constantsStart + CONSTANT_AREA_BYTES) / 64)
  }

  get staticBytes(): number {
    return this.scratchStart + this.scratchBytes
  }

  /** The address of these very limbs: the value is not converted to Montgomery form. */
  constant(value: bigint): number {
    let address = this.constants.get(value)
    if (address === undefined) {
      address = this.constantsStart + this.constants.size * this.layout.bytes
      if (address + this.layout.bytes > this.scratchStart) throw new Error('the constant area is full')
      const view = new DataView(new ArrayBuffer(this.layout.bytes))
      for (const [i, limb] of this.layout.split(value).entries()) view.setBigInt64(i * LIMB_BYTES, limb, true)
      this.module.data(address, new Uint8Array(view.buffer))
      this.constants.set(value, address)
    }
    return address
  }

  /** All exports share one scratch area, since none calls another. */
  scratch(bytes: number): number {
    this.scratchBytes = Math.max(this.scratchBytes, bytes)
    return this.scratchStart
  }

  /** (out, a, b), or (out, a) for a square. It takes any operands, and so serves every formula. */
  product({ square = false, unreduced = false } = {}): string {
    const { layout } = this
    const factors = square ? [layout.operand] : [layout.operand, layout.secondFactor]
    return this.module.define(`${square ? 'square' : 'mul'}${unreduced ? 'Unreduced' : ''}`, (fn) => {
      const work = new WorkArea(fn, this.workArea)
      if (unreduced) emitUnreducedProduct(fn, layout, work, factors)
      else
        emitProductSum(fn, layout, work, { products: [{ scale: 1n, factors }], addends: [], tighten: false })
    })
  }

  /** Made for the limbs that its operands have, since it lacks the room for the largest ones. */
  productSum(sum: ProductSum): string {
    const { layout } = this
    const sizeOf = ({ limb }: Bound): bigint => (limb + layout.stored.limb - 1n) / layout.stored.limb
    const roundUp = (bound: Bound): Bound => ({ ...layout.operand, limb: sizeOf(bound) * layout.stored.limb })
    const products = sum.products.map(({ scale, factors }) => ({ scale, factors: factors.map(roundUp) }))
    const parts = products.map(
      ({ scale, factors }) => `${signature([scale])}<${factors.map(sizeOf).join('x')}>`,
    )
    const name = `products${sum.tighten ? 'Tight' : ''}${parts.join('')}${signature(sum.addends)}`
    return this.module.define(name, (fn) =>
      emitProductSum(fn, layout, new WorkArea(fn, this.workArea), { ...sum, products }),
    )
  }

  reduction(tighten: boolean): string {
    return this.module.define(tighten ? 'reduceTight' : 'reduce', (fn) =>
      emitReduction(fn, this.layout, new WorkArea(fn, this.workArea), tighten),
    )
  }

  sum(reducedFactors: readonly bigint[], unreducedFactors: readonly bigint[] = []): string {
    const name = `sum${signature(reducedFactors)}${unreducedFactors.length > 0 ? 'Unreduced' : ''}${signature(unreducedFactors)}`
    return this.module.define(name, (fn) => emitSum(fn, this.layout, reducedFactors, unreducedFactors))
  }

  carriedSum(factors: readonly bigint[], tighten: boolean): string {
    const name = `${tighten ? 'sumTight' : 'sumCarried'}${signature(factors)}`
    return this.module.define(name, (fn) =>
      (tighten ? emitTightSum : emitCarriedSum)(fn, this.layout, factors),
    )
  }

  zeroTest(): string {
    return this.module.define('isZero', (fn) => emitZeroTest(fn, this.layout))
  }
}
