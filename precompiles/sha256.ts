import { sha256 as portableDigest } from '@noble/hashes/sha2.js'
import { assertBytes } from '../src/support/bytes.js'
import { lazy } from '../src/support/lazy.js'
import type { Description } from './wire/description.js'
import { ANY_BYTES, HASH } from './wire/layout.js'
import { startedWords } from './wire/price.js'

type Digest = (input: Uint8Array) => Uint8Array

const DIGEST_BYTES = 32
/** A call into Deno's native code costs as much as hashing this much in JavaScript. */
const DENO_NATIVE_FROM_BYTES = 1024

function bytesOfDigest(latin1: string): Uint8Array {
  const bytes = new Uint8Array(DIGEST_BYTES)
  for (let i = 0; i < DIGEST_BYTES; i++) bytes[i] = latin1.charCodeAt(i)
  return bytes
}

const hostDigest = /* @__PURE__ */ lazy((): Digest => {
  // Not an import, which a bundler for the browser would have to resolve.
  const hash = globalThis.process?.getBuiltinModule?.('node:crypto')?.hash
  if (!hash) return portableDigest
  // A Buffer for the result would cost several times what a short input takes to hash.
  const native: Digest = (input) => bytesOfDigest(hash('sha256', input, 'binary'))
  if (!process.versions.deno) return native
  return (input) => (input.length < DENO_NATIVE_FROM_BYTES ? portableDigest(input) : native(input))
})

/**
 * SHA256 (0x02) hashes its input. It charges no gas.
 *
 * @param input Any bytes.
 * @returns The 32-byte digest.
 */
export function sha256(input: Uint8Array): Uint8Array {
  assertBytes(input)
  return hostDigest()(input)
}

export const SHA256 = {
  name: 'sha256',
  standardName: 'SHA256',
  address: 0x02,
  input: ANY_BYTES,
  output: { parts: [{ name: 'digest', format: HASH }] },
  count: startedWords,
  run: sha256,
} as const satisfies Description
