import { expect, test } from 'vitest'
import { barrettPower } from '../../src/core/modexp/barrett.js'
import { fromLimbs, toLimbs } from '../../src/core/modexp/integers.js'
import { limbBits, MAX_LIMBS } from '../../src/core/modexp/layout.js'
import { toBytes } from './support.js'

const sizes = Array.from({ length: MAX_LIMBS }, (_, i) => i + 1)

test('no column of the looped kernel can reach 2^64, at any size', () => {
  for (const limbs of sizes) {
    const bits = BigInt(limbBits(limbs))
    const [limb, carry] = [2n ** bits - 1n, 2n ** (64n - bits) - 1n]
    expect(BigInt(limbs + 1) * limb * limb + limb + carry).toBeLessThan(2n ** 64n)
  }
})

test('limbs convert both ways at every size', () => {
  const memory = new Int32Array(MAX_LIMBS + 2).fill(-1)
  for (const limbs of sizes) {
    const bits = limbBits(limbs)
    for (const value of [-1n, 7n ** 3000n]) {
      toLimbs(memory, 1, limbs, bits, value)
      expect(fromLimbs(memory, 1, limbs, bits)).toBe(BigInt.asUintN(limbs * bits, value))
    }
  }
})

test('the kernel itself takes every size up to 1024 bytes, with the fullest operands', () => {
  // Steps shorter than a limb, downward, so that each size finds the leavings of a larger one in memory.
  for (let bits = 8192; bits > 2; bits -= 13) {
    for (const modulus of [(1n << BigInt(bits)) - 1n, (1n << BigInt(bits - 1)) + 2n]) {
      const base = modulus - 3n
      expect(barrettPower(toBytes(base, Math.ceil(bits / 8)), Uint8Array.of(5), modulus, bits)).toBe(
        base ** 5n % modulus,
      )
    }
  }
})
