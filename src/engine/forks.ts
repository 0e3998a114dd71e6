import { BLAKE2F } from '../../precompiles/blake2f.js'
import { BLS12_G1_ADD } from '../../precompiles/bls12-g1-add.js'
import { BLS12_G1_MSM } from '../../precompiles/bls12-g1-msm.js'
import { BLS12_G2_ADD } from '../../precompiles/bls12-g2-add.js'
import { BLS12_G2_MSM } from '../../precompiles/bls12-g2-msm.js'
import { BLS12_MAP_FP_TO_G1 } from '../../precompiles/bls12-map-fp-to-g1.js'
import { BLS12_MAP_FP2_TO_G2 } from '../../precompiles/bls12-map-fp2-to-g2.js'
import { BLS12_PAIRING } from '../../precompiles/bls12-pairing.js'
import { BN254_ADD } from '../../precompiles/bn254-add.js'
import { BN254_MUL } from '../../precompiles/bn254-mul.js'
import { BN254_PAIRING } from '../../precompiles/bn254-pairing.js'
import { ECRECOVER } from '../../precompiles/ecrecover.js'
import { IDENTITY } from '../../precompiles/identity.js'
import { KZG_POINT_EVALUATION } from '../../precompiles/kzg-point-evaluation.js'
import { checkModexpSizeCap, MODEXP } from '../../precompiles/modexp.js'
import { P256_VERIFY } from '../../precompiles/p256-verify.js'
import { RIPEMD160 } from '../../precompiles/ripemd160.js'
import { SHA256 } from '../../precompiles/sha256.js'
import { EIP_198_PRICING, EIP_2565_PRICING, EIP_7883_PRICING } from '../../precompiles/wire/modexp-gas.js'
import { goesBy } from '../support/words.js'
import { type Addition, add, applyChanges, type Changes, type Definitions } from './definition.js'

// Each price is stated by the fork that set it. A repricing is a new fork's change, so it cannot alter history.

export interface Fork {
  /** The fork before this one. */
  readonly after?: string
  readonly adds?: readonly Addition[]
  readonly changes?: readonly Changes[]
  readonly aliases?: readonly string[]
}

const FRONTIER = [
  [ECRECOVER, { base: 3000n }],
  [SHA256, { base: 60n, each: 12n }],
  [RIPEMD160, { base: 600n, each: 120n }],
  [IDENTITY, { base: 15n, each: 3n }],
] as const

/** EIP-196, EIP-197 and EIP-198. */
const BYZANTIUM = [
  [MODEXP, { modexp: EIP_198_PRICING }],
  [BN254_ADD, { base: 500n }],
  [BN254_MUL, { base: 40_000n }],
  [BN254_PAIRING, { base: 100_000n, each: 80_000n }],
] as const

/** EIP-1108. */
const CHEAPER_BN254: Changes = {
  bn254Add: { price: { base: 150n } },
  bn254Mul: { price: { base: 6000n } },
  bn254Pairing: { price: { base: 45_000n, each: 34_000n } },
}

/** EIP-2565. */
const CHEAPER_MODEXP: Changes = { modexp: { price: { modexp: EIP_2565_PRICING } } }

/** EIP-4844. */
const KZG = [[KZG_POINT_EVALUATION, { base: 50_000n }]] as const

/** EIP-2537. */
const BLS12 = [
  [BLS12_G1_ADD, { base: 375n }],
  [BLS12_G1_MSM, { each: 12_000n }],
  [BLS12_G2_ADD, { base: 600n }],
  [BLS12_G2_MSM, { each: 22_500n }],
  [BLS12_PAIRING, { base: 37_700n, each: 32_600n }],
  [BLS12_MAP_FP_TO_G1, { base: 5500n }],
  [BLS12_MAP_FP2_TO_G2, { base: 23_800n }],
] as const

/** EIP-7883 raises MODEXP's price, and EIP-7823 caps its operands. */
const OSAKA_MODEXP: Changes = {
  modexp: { price: { modexp: EIP_7883_PRICING }, checkDeclaredSizes: checkModexpSizeCap },
}

export const RIP_7212_GAS = 3450n
const EIP_7951_RATE = { base: 6900n }

const GRANITE_CAPS: Changes = { bn254Pairing: { maxInputBytes: 112_687 } }

const ISTHMUS_CAPS: Changes = {
  bls12G1Msm: { maxInputBytes: 513_760 },
  bls12G2Msm: { maxInputBytes: 488_448 },
  bls12Pairing: { maxInputBytes: 235_008 },
}

const JOVIAN_CAPS: Changes = {
  bn254Pairing: { maxInputBytes: 81_984 },
  bls12G1Msm: { maxInputBytes: 288_960 },
  bls12G2Msm: { maxInputBytes: 278_784 },
  bls12Pairing: { maxInputBytes: 156_672 },
}

const KARST_CAPS: Changes = { bn254Pairing: { maxInputBytes: 57_600 } }

const LAGOON_CAPS: Changes = {
  bls12G1Msm: { maxInputBytes: 130_720 },
  bls12G2Msm: { maxInputBytes: 130_752 },
  bls12Pairing: { maxInputBytes: 130_560 },
}

export const FORKS = {
  frontier: { adds: FRONTIER, aliases: ['chainstart'] },
  homestead: { after: 'frontier' },
  dao: { after: 'homestead' },
  tangerineWhistle: { after: 'dao' },
  spuriousDragon: { after: 'tangerineWhistle' },
  byzantium: { after: 'spuriousDragon', adds: BYZANTIUM },
  constantinople: { after: 'byzantium' },
  petersburg: { after: 'constantinople', aliases: ['constantinopleFix'] },
  istanbul: { after: 'petersburg', adds: [[BLAKE2F, { each: 1n }]], changes: [CHEAPER_BN254] },
  muirGlacier: { after: 'istanbul' },
  berlin: { after: 'muirGlacier', changes: [CHEAPER_MODEXP] },
  london: { after: 'berlin' },
  arrowGlacier: { after: 'london' },
  grayGlacier: { after: 'arrowGlacier' },
  paris: { after: 'grayGlacier', aliases: ['merge', 'mergeNetsplitBlock'] },
  shanghai: { after: 'paris', aliases: ['shapella'] },
  cancun: { after: 'shanghai', adds: KZG, aliases: ['dencun'] },
  prague: { after: 'cancun', adds: BLS12, aliases: ['pectra'] },
  osaka: {
    after: 'prague',
    adds: [[P256_VERIFY, EIP_7951_RATE]],
    changes: [OSAKA_MODEXP],
    aliases: ['fusaka'],
  },
  bpo1: { after: 'osaka' },
  bpo2: { after: 'bpo1' },
  bpo3: { after: 'bpo2' },
  bpo4: { after: 'bpo3' },
  bpo5: { after: 'bpo4' },
  amsterdam: { after: 'bpo5', aliases: ['glamsterdam'] },
  bogota: { after: 'amsterdam', aliases: ['hegota'] },

  // The OP Stack.
  bedrock: { after: 'paris' },
  regolith: { after: 'bedrock' },
  canyon: { after: 'regolith' },
  delta: { after: 'canyon' },
  ecotone: { after: 'delta', adds: KZG },
  fjord: { after: 'ecotone', adds: [[P256_VERIFY, { base: RIP_7212_GAS }]] },
  granite: { after: 'fjord', changes: [GRANITE_CAPS] },
  holocene: { after: 'granite' },
  isthmus: { after: 'holocene', adds: BLS12, changes: [ISTHMUS_CAPS] },
  jovian: { after: 'isthmus', changes: [JOVIAN_CAPS] },
  karst: { after: 'jovian', changes: [OSAKA_MODEXP, { p256Verify: { price: EIP_7951_RATE } }, KARST_CAPS] },
  lagoon: { after: 'karst', changes: [LAGOON_CAPS], aliases: ['interop'] },
} as const satisfies Record<string, Fork>

/** A fork of mainnet or of the OP Stack, which needs no chain to be named. */
export type StandardFork = keyof typeof FORKS

/** A standard fork, or one of a chain's own. */
export type ForkName = StandardFork | (string & {})

/** Mainnet's forks in order, then the OP Stack's. */
export const FORK_NAMES = /* @__PURE__ */ Object.keys(FORKS) as readonly StandardFork[]

export function isOpStackFork(name: ForkName): boolean {
  return FORK_NAMES.indexOf(name as StandardFork) >= FORK_NAMES.indexOf('bedrock')
}

/** The latest fork on mainnet that changed a precompile. */
export const DEFAULT_FORK: StandardFork = 'osaka'

/** The standard fork that a name or alias means, whatever its letter case and punctuation. */
export function standardFork(name: string): StandardFork | undefined {
  return FORK_NAMES.find((candidate) => goesBy({ ...(FORKS[candidate] as Fork), name: candidate }, name))
}

/** A new table of the fork's precompiles, which the caller may change. */
export function forkDefinitions(name: StandardFork): Definitions {
  const { after, adds = [], changes = [] }: Fork & { after?: StandardFork } = FORKS[name]
  const definitions: Definitions = after ? forkDefinitions(after) : new Map()
  for (const addition of adds) add(definitions, addition)
  for (const change of changes) applyChanges(definitions, change)
  return definitions
}
