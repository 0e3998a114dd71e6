import { abs, bitLength, centred } from '../integers.js'

/** Writes a scalar as the sum of part[j] · λ^j modulo the order, where λ is the endomorphism's eigenvalue. */
export interface ScalarSplit {
  readonly parts: number
  /** About the length of a part. */
  readonly bits: number
  split(scalar: bigint): bigint[]
}

/** Leaves the scalar whole, for a group without an endomorphism. */
export function noSplit(order: bigint): ScalarSplit {
  return { parts: 1, bits: bitLength(order) - 1, split: (scalar) => [centred(scalar, order)] }
}

/** Balanced digits in base λ, where λ is about a root of the order, as on pairing-friendly curves. */
function radixSplit(order: bigint, lambda: bigint, parts: number): ScalarSplit {
  const size = abs(lambda)
  function split(scalar: bigint): bigint[] {
    const digits: bigint[] = []
    let rest = centred(scalar, order)
    for (let j = 1; j < parts; j++) {
      const digit = centred(rest, size)
      digits.push(digit)
      rest = (rest - digit) / lambda
    }
    digits.push(rest)
    return digits
  }
  return { parts, bits: bitLength(size) - 1, split }
}

/** Gallant, Lambert and Vanstone: subtract the nearest point of the lattice of (a, b) with a + bλ = 0. */
function latticeSplit(order: bigint, lambda: bigint): ScalarSplit {
  // Lagrange's reduction of the basis (order, 0), (-λ, 1).
  let [a1, b1, a2, b2] = [order, 0n, -lambda, 1n]
  while (a2 * a2 + b2 * b2 < a1 * a1 + b1 * b1) {
    const norm = a2 * a2 + b2 * b2
    const dot = a1 * a2 + b1 * b2
    const quotient = (dot - centred(dot, norm)) / norm
    ;[a1, b1, a2, b2] = [a2, b2, a1 - quotient * a2, b1 - quotient * b2]
  }
  // Fixed-point coordinates of (1, 0) in that basis. Any rounding error only makes the parts longer.
  const determinant = a1 * b2 - a2 * b1
  const precision = 320n
  const half = 1n << (precision - 1n)
  const [g1, g2] = [(b2 << precision) / determinant, (-b1 << precision) / determinant]
  function split(scalar: bigint): bigint[] {
    const c1 = (scalar * g1 + half) >> precision
    const c2 = (scalar * g2 + half) >> precision
    return [scalar - c1 * a1 - c2 * a2, -c1 * b1 - c2 * b2]
  }
  return { parts: 2, bits: bitLength(order) >> 1, split }
}

export function endomorphismSplit(order: bigint, eigenvalue: bigint): ScalarSplit {
  const lambda = centred(eigenvalue, order)
  const parts = Math.round(bitLength(order) / bitLength(abs(lambda)))
  return parts > 1 ? radixSplit(order, lambda, parts) : latticeSplit(order, lambda)
}
