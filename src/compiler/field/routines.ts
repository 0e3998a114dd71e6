import { encodedLength } from '../../core/kernel/kernel.js'
import type { ModuleBuilder } from '../wasm/module-builder.js'
import type { Layout } from './layout.js'
import { emitProduct, emitReduction, emitWideProduct } from './products.js'
import { emitCarriedSum, emitPlainSum, emitWideSum } from './sums.js'
import { emitZeroTest } from './zero-test.js'

const CONSTANT_AREA_BYTES = 2048

function signature(factors: readonly bigint[]): string {
  return factors.map((factor) => (factor < 0n ? `${factor}` : `+${factor}`)).join('')
}

/**
 * The limb-level functions of one kernel, each built on first use and returned by name, and its static memory:
 * the staging area, then constants, then scratch space. Formulas are sequences of calls to these few functions,
 * which keeps a kernel small enough for the processor's instruction cache.
 */
export class Routines {
  private readonly constants = new Map<bigint, number>()
  private readonly constantsStart: number
  private readonly scratchStart: number
  private scratchBytes = 0

  constructor(
    readonly layout: Layout,
    private readonly module: ModuleBuilder,
  ) {
    this.constantsStart = encodedLength(layout.modulus)
    this.scratchStart = CONSTANT_AREA_BYTES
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
      for (const [i, limb] of this.layout.split(value).entries()) view.setInt32(4 * i, Number(limb), true)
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

  product(square: boolean): string {
    return this.module.define(square ? 'square' : 'mul', (fn) => emitProduct(fn, this.layout, square))
  }

  wideProduct(square: boolean): string {
    return this.module.define(square ? 'squareWide' : 'mulWide', (fn) =>
      emitWideProduct(fn, this.layout, square),
    )
  }

  reduction(tighten: boolean): string {
    return this.module.define(tighten ? 'reduceTight' : 'reduce', (fn) =>
      emitReduction(fn, this.layout, tighten),
    )
  }

  plainSum(factors: readonly bigint[]): string {
    return this.module.define(`sum${signature(factors)}`, (fn) => emitPlainSum(fn, this.layout, factors))
  }

  carriedSum(factors: readonly bigint[], tighten: boolean): string {
    const name = `${tighten ? 'sumTight' : 'sumCarried'}${signature(factors)}`
    return this.module.define(name, (fn) => emitCarriedSum(fn, this.layout, factors, tighten))
  }

  wideSum(wideFactors: readonly bigint[], narrowFactors: readonly bigint[]): string {
    const name = `sumWide${signature(wideFactors)}/${signature(narrowFactors)}`
    return this.module.define(name, (fn) => emitWideSum(fn, this.layout, wideFactors, narrowFactors))
  }

  zeroTest(): string {
    return this.module.define('isZero', (fn) => emitZeroTest(fn, this.layout))
  }
}
