import { integerBytes, readInteger } from '../integers.js'
import { barrettPower } from './barrett.js'
import { BASE, bitLength, raise } from './sliding-window.js'

/** Up to this length of exponent, setting up the kernel costs more than it saves. */
const SHORT_EXPONENT_BITS = 3

function bigintPower(base: bigint, exponent: Uint8Array, modulus: bigint): bigint {
  const values = [0n]
  values[BASE] = base
  const registers = {
    multiply(out: number, a: number, b: number): void {
      values[out] = (values[a] * values[b]) % modulus
    },
    square(out: number, a: number, times: number): void {
      let value = values[a]
      for (let i = 0; i < times; i++) value = (value * value) % modulus
      values[out] = value
    },
  }
  return values[raise(registers, exponent)]
}

/** base^exponent modulo a non-zero modulus, as long as the modulus. All are big-endian, and 0^0 is 1. */
export function powerMod(base: Uint8Array, exponent: Uint8Array, modulus: Uint8Array): Uint8Array {
  const m = readInteger(modulus)
  const exponentBits = bitLength(exponent)
  if (exponentBits === 0) return integerBytes(1n % m, modulus.length)
  const fast =
    exponentBits > SHORT_EXPONENT_BITS ? barrettPower(base, exponent, m, bitLength(modulus)) : undefined
  return integerBytes(fast ?? bigintPower(readInteger(base) % m, exponent, m), modulus.length)
}
