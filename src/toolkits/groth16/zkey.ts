import { Container, type Cursor } from './container.js'
import { type Curve, type CurveName, type GroupName, SCALAR_BYTES } from './curves.js'
import { Groth16Error } from './errors.js'
import type { FileBytes } from './file-bytes.js'
import { g1ToJson, g2ToJson, targetToJson, type VerificationKey } from './json.js'
import { rangeTest } from './scalars.js'
import { type PointList, StoredPoints, storedPointBytes } from './stored-points.js'

/** The result of `readZkey`. */
export interface ZkeyInfo {
  readonly curve: CurveName
  /** The number of wires, including the constant 1. */
  readonly wires: number
  readonly publicSignals: number
  /** The number of constraints, with one more for each public signal and the constant, rounded up to a power of two. */
  readonly domainSize: number
}

type HeaderPoint = 'alpha1' | 'beta1' | 'beta2' | 'gamma2' | 'delta1' | 'delta2'
/** `ic` covers the constant and the public wires, `c` the others, `h` the domain, and the rest all wires. */
type PointSection = 'ic' | 'a' | 'b1' | 'b2' | 'c' | 'h'

/** Views of a .zkey whose counts and indices are checked. Its points are checked as they are decoded. */
export interface ProvingKey
  extends Omit<ZkeyInfo, 'curve'>,
    Readonly<Record<HeaderPoint | PointSection, PointList>> {
  readonly curve: Curve
  readonly fileBytes: number
  /** The entries of the matrices A and B that are not zero. */
  readonly coefficients: Uint8Array
}

/** An entry is its matrix, row and wire, 32 bits each, and then its value times R². */
export const COEFFICIENT_BYTES = 12 + SCALAR_BYTES

const GROTH16 = 1
const OTHER_PROTOCOLS: Record<number, string> = { 2: 'PLONK', 10: 'FFLONK' }

export function parseZkey(zkey: FileBytes): ProvingKey {
  const container = new Container('zkey', zkey)
  const { file } = container
  checkProtocol(container.section(1, 'protocol'))

  const header = container.section(2, 'header')
  const curve = header.prime('modulus')
  if (header.prime('order') !== curve)
    throw header.error('malformed', 'its two fields are of different curves')
  const wires = header.u32('the wire count')
  const publicSignals = header.u32('the public signal count')
  const domainSize = header.u32('the domain size')
  if (publicSignals >= wires) {
    throw header.error('malformed', `${publicSignals} public signals do not fit in ${wires} wires`)
  }
  // The quotient is evaluated on the odd points of a domain of twice the size.
  if (
    domainSize === 0 ||
    (domainSize & (domainSize - 1)) !== 0 ||
    (curve.data.order - 1n) % BigInt(2 * domainSize) !== 0n
  ) {
    throw header.error(
      'malformed',
      `the domain size ${domainSize} is not a power of two that ${curve.title} supports`,
    )
  }

  function single(name: HeaderPoint, group: GroupName): PointList {
    const start = header.skip(storedPointBytes(curve, group), name)
    return { group, name, bytes: file.subarray(start, header.offset) }
  }
  function list(type: number, name: string, group: GroupName, count: number): PointList {
    const section = container.section(type, name).expectItems(count, storedPointBytes(curve, group), 'points')
    return { group, name, first: 0, bytes: section.rest() }
  }

  const key: ProvingKey = {
    curve,
    fileBytes: file.length,
    wires,
    publicSignals,
    domainSize,
    alpha1: single('alpha1', 'g1'),
    beta1: single('beta1', 'g1'),
    beta2: single('beta2', 'g2'),
    gamma2: single('gamma2', 'g2'),
    delta1: single('delta1', 'g1'),
    delta2: single('delta2', 'g2'),
    ic: list(3, 'IC', 'g1', publicSignals + 1),
    a: list(5, 'A', 'g1', wires),
    b1: list(6, 'B1', 'g1', wires),
    b2: list(7, 'B2', 'g2', wires),
    c: list(8, 'C', 'g1', wires - publicSignals - 1),
    h: list(9, 'H', 'g1', domainSize),
    coefficients: readCoefficients(container.section(4, 'coefficients'), curve, domainSize, wires),
  }
  header.expectEnd()
  return key
}

function checkProtocol(section: Cursor): void {
  const protocol = section.u32('the protocol')
  if (protocol !== GROTH16) {
    const name = OTHER_PROTOCOLS[protocol] ?? `the unknown protocol ${protocol}`
    throw new Groth16Error('unsupported', 'zkey', `a key for ${name}, not for Groth16`)
  }
  section.expectEnd()
}

function readCoefficients(section: Cursor, curve: Curve, rows: number, wires: number): Uint8Array {
  const count = section.u32('the count')
  const entries = section.expectItems(count, COEFFICIENT_BYTES, 'coefficients').rest()
  const isInRange = rangeTest(curve.data.order)
  const view = new DataView(entries.buffer, entries.byteOffset, entries.length)
  function checkIndex(entry: number, offset: number, what: string, limit: number): void {
    const index = view.getUint32(entry * COEFFICIENT_BYTES + offset, true)
    if (index >= limit)
      throw section.error('out-of-range', `coefficient ${entry} is for ${what} ${index} of ${limit}`)
  }
  for (let entry = 0; entry < count; entry++) {
    checkIndex(entry, 0, 'matrix', 2)
    checkIndex(entry, 4, 'row', rows)
    checkIndex(entry, 8, 'wire', wires)
    if (!isInRange(entries, entry * COEFFICIENT_BYTES + 12)) {
      throw section.error('out-of-range', `coefficient ${entry} is not below the group order`)
    }
  }
  return entries
}

/**
 * Reads a proving key's curve and sizes.
 *
 * @param zkey The bytes of a .zkey file.
 * @throws {Groth16Error} If the file is malformed or of an unsupported kind.
 */
export function readZkey(zkey: FileBytes): ZkeyInfo {
  const { curve, wires, publicSignals, domainSize } = parseZkey(zkey)
  return { curve: curve.name, wires, publicSignals, domainSize }
}

/**
 * Extracts the verification key, as `snarkjs zkey export verificationkey` does.
 *
 * @param zkey The bytes of a .zkey file.
 * @throws {Groth16Error} If the file is malformed or of an unsupported kind.
 */
export function exportVerificationKey(zkey: FileBytes): VerificationKey {
  return verificationKeyOf(parseZkey(zkey), true)
}

/** The pairing of alpha and beta is slow in a fresh process, and only the exported file needs it. */
export function verificationKeyOf(key: ProvingKey, withPairing: boolean): VerificationKey {
  const { curve } = key.curve.codecs()
  const { kernel } = curve
  return kernel.scope(() => {
    const [alpha, beta, gamma, delta] = [key.alpha1, key.beta2, key.gamma2, key.delta2].map((list) =>
      new StoredPoints(curve, list).subgroupPoint(0),
    )
    const ic = new StoredPoints(curve, key.ic)
    return {
      protocol: 'groth16',
      curve: key.curve.name,
      nPublic: key.publicSignals,
      vk_alpha_1: g1ToJson(kernel, alpha),
      vk_beta_2: g2ToJson(kernel, beta),
      vk_gamma_2: g2ToJson(kernel, gamma),
      vk_delta_2: g2ToJson(kernel, delta),
      vk_alphabeta_12: withPairing ? targetToJson(kernel, curve.pair(alpha, beta)) : undefined,
      IC: Array.from({ length: ic.count }, (_, i) => g1ToJson(kernel, ic.subgroupPoint(i))),
    }
  })
}
