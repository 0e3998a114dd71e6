import { sha256 as digest } from '@noble/hashes/sha2.js'
import { assertBytes, type Price, startedWords } from './input.js'

export const sha256Gas: Price = (input) => BigInt(60 + 12 * startedWords(input))

/** SHA256 (0x02): the digest of any input. */
export function sha256(input: Uint8Array): Uint8Array {
  assertBytes(input)
  return digest(input)
}
