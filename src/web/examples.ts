import { BN254 } from '../core/curves/bn254.js'
import { hexAddress } from '../engine/address.js'

export interface Example {
  readonly name: string
  readonly text: string
  /** It is needed unless the text names the precompile. */
  readonly precompile?: string
}

const word = (value: bigint): string => value.toString(16).padStart(64, '0')

/** The generator of G2 as EIP-197 sends it: the imaginary part first. */
const G2 = BN254.twistGenerator.flatMap(([real, imaginary]) => [imaginary, real])
const PAIR = [1n, 2n, ...G2]
const NEGATED_PAIR = [1n, BN254.modulus - 2n, ...G2]
const SWAPPED_PAIR = [1n, BN254.modulus - 2n, G2[1], G2[0], G2[3], G2[2]]
const printed = (...pairs: bigint[][]): string => pairs.map((pair) => `[${pair.join(', ')}]`).join(', ')

const FORGE_TRACE = `[FAIL: bad proof] testWithdraw() (gas: 412310)
Traces:
  [412310] PoolTest::testWithdraw()
    ├─ [407180] Pool::withdraw(1)
    │   ├─ [113000] PRECOMPILES::ecpairing(${printed(PAIR, NEGATED_PAIR)}) [staticcall]
    │   │   └─ ← [Return] true
    │   ├─ [262900] Verifier::verify() [staticcall]
    │   │   ├─ [6000] PRECOMPILES::ecmul(1, 2, 1) [staticcall]
    │   │   │   └─ ← [Return] (1, 2)
    │   │   ├─ [250000] PRECOMPILES::ecpairing(${printed(PAIR, SWAPPED_PAIR)}) [staticcall]
    │   │   │   └─ ← [PrecompileError] 0x
    │   │   └─ ← [Return] false
    │   └─ ← [Revert] bad proof
    └─ ← [Revert] bad proof
`

const STARVED_CALL = {
  type: 'CALL',
  from: hexAddress(0xa11ce),
  to: hexAddress(0xc0ffee),
  gas: '0xf4240',
  gasUsed: '0x1e240',
  input: '0x8e760afe',
  error: 'execution reverted',
  calls: [
    {
      type: 'STATICCALL',
      from: hexAddress(0xc0ffee),
      to: hexAddress(8),
      gas: '0x186a0',
      gasUsed: '0x186a0',
      input: `0x${[...PAIR, ...NEGATED_PAIR].map(word).join('')}`,
      error: 'out of gas',
    },
  ],
}

export const EXAMPLES: readonly Example[] = [
  { name: 'A failing forge test', text: FORGE_TRACE },
  { name: 'Too little gas', text: JSON.stringify(STARVED_CALL, undefined, 2) },
  {
    name: 'A line from forge',
    text: `PRECOMPILES::ecrecover(0x${word(G2[0])}, 1, 1, ${G2[1]}) [staticcall]`,
  },
  { name: 'Words: G + G', text: '[1, 2], [1, 2]', precompile: 'bn254Add' },
  {
    name: 'Little-endian hex',
    text: [1n, 2n, 7n].map((value) => word(value << 248n)).join('\n'),
    precompile: 'bn254Mul',
  },
]
