import { hexToBytes } from '@noble/hashes/utils.js'
import { strayCharacter } from '../../support/hex.js'
import { TrustedSetupError } from './errors.js'
import { BLOB_ELEMENTS, CELL_ELEMENTS, POINT_BYTES } from './sizes.js'

/** One point of the file, of the right length but not yet checked. */
export interface Entry {
  /** The name of the entry's section, as the file spells it. */
  readonly key: string
  /** Such as "g1_lagrange[7]". */
  readonly name: string
  readonly line?: number
  readonly bytes: Uint8Array
}

/** In the order of `SECTIONS`. The last is empty where the file leaves it out. */
export type SetupEntries = readonly Entry[][]

export interface Section {
  readonly key: string
  /** Its names in the specs' first files, and in kzg-wasm before 1.0. */
  readonly olderKeys: readonly string[]
  readonly count: number
  /** The length of one point in hex. */
  readonly digits: number
  readonly optional?: boolean
}

/** The sections, in the order of c-kzg's text file. */
export const SECTIONS: readonly Section[] = [
  {
    key: 'g1_lagrange',
    olderKeys: ['setup_G1_lagrange', 'g1'],
    count: BLOB_ELEMENTS,
    digits: 2 * POINT_BYTES,
  },
  { key: 'g2_monomial', olderKeys: ['setup_G2', 'g2'], count: CELL_ELEMENTS + 1, digits: 4 * POINT_BYTES },
  {
    key: 'g1_monomial',
    olderKeys: ['setup_G1'],
    count: BLOB_ELEMENTS,
    digits: 2 * POINT_BYTES,
    optional: true,
  },
]

export interface Token {
  readonly text: unknown
  readonly line?: number
}

export function readEntry({ key, digits }: Section, index: number, { text, line }: Token): Entry {
  const name = `${key}[${index}]`
  if (typeof text !== 'string') throw new TrustedSetupError(`${name} is not a string of hex digits`, line)
  const hex = text.replace(/^0x/i, '')
  const stray = strayCharacter(hex)
  if (stray) throw new TrustedSetupError(`${name} has ${stray.quoted} among its hex digits`, line)
  if (hex.length !== digits) {
    const isOtherGroup = SECTIONS.some((section) => section.digits === hex.length)
    const hint = isOtherGroup ? '; is a line missing or doubled above, or a section out of place?' : ''
    throw new TrustedSetupError(`${name} has ${hex.length} hex digits, expected ${digits}${hint}`, line)
  }
  return { key, name, line, bytes: hexToBytes(hex) }
}
