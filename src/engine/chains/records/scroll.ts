import type { Chain, Departures } from '../chain.js'
import { names, RIP_7212 } from './schedule.js'

export function scroll(): Chain {
  const atGenesis: Departures = {
    sha256: 'failing',
    ripemd160: 'failing',
    modexp: { maxOperandBytes: 32 },
    bn254Pairing: { maxInputBytes: 768 },
    blake2f: 'failing',
  }
  return {
    name: 'scroll',
    id: 534352,
    aliases: ['scr'],
    forks: [
      { name: 'genesis', aliases: ['archimedes'], block: 0, base: 'berlin', precompiles: atGenesis },
      { name: 'bernoulli', block: 5_220_340, precompiles: { sha256: { like: 'berlin' } } },
      ...names('curie', 'darwin', 'darwinV2'),
      // Euclid came in two steps, and the second added P256VERIFY.
      { name: 'euclid', aliases: ['euclidV2'], timestamp: 1745305200, precompiles: RIP_7212 },
      { name: 'feynman', timestamp: 1755576000, precompiles: { bn254Pairing: { like: 'berlin' } } },
      {
        name: 'galileo',
        timestamp: 1765868400,
        precompiles: { modexp: { like: 'osaka' }, p256Verify: { like: 'osaka' } },
      },
      { name: 'galileoV2' },
    ],
    sources: [
      'scroll-tech/scroll-revm, src/precompile at a1ac004',
      'scroll-tech/go-ethereum, params/config.go in pull request 1264',
    ],
    knownUntil: '2026-08',
  }
}
