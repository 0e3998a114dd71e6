import type { Hex } from '../../support/hex.js'
import { UsageError } from './exit.js'

/** The address with its EIP-55 checksum. The library loads on demand, so that other commands start without it. */
export async function checksummed(address: Hex): Promise<Hex> {
  const { toChecksumAddress } = await import('@ethereumjs/util')
  return toChecksumAddress(address) as Hex
}

/**
 * Parses the value of `--signer`, and returns the address with its checksum. An address in mixed case that fails
 * its checksum probably has a typo, so it gets a warning on standard error.
 */
export async function readSigner(text: string | undefined): Promise<Hex | undefined> {
  if (text === undefined) return undefined
  const digits = /^(?:0x)?([0-9a-f]{40})$/i.exec(text.trim())?.[1]
  if (!digits) {
    // The value is not quoted, since a private key is an easy thing to paste here by mistake.
    const length = text.trim().replace(/^0x/i, '').length
    const found = length === 40 ? 'a character that is not hex' : `${length} characters`
    throw new UsageError(`--signer must be an address of 40 hex digits, but it has ${found}`)
  }
  const address = await checksummed(`0x${digits}`)
  if (/[a-f]/.test(digits) && /[A-F]/.test(digits) && address !== `0x${digits}`)
    process.stderr.write(`warning: --signer 0x${digits} fails its EIP-55 checksum, so it may have a typo\n`)
  return address
}
