import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js'
import { BASE, bitLength, raise } from './sliding-window.js'

function toInteger(bytes: Uint8Array): bigint {
  return BigInt(`0x0${bytesToHex(bytes)}`)
}

function bigintPower(base: bigint, exponent: Uint8Array, modulus: bigint): bigint {
  const values = [0n]
  values[BASE] = base % modulus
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
  const m = toInteger(modulus)
  const power = bitLength(exponent) === 0 ? 1n % m : bigintPower(toInteger(base), exponent, m)
  return hexToBytes(power.toString(16).padStart(2 * modulus.length, '0'))
}
