// What does a transaction spend in precompiles, and what would it spend under other prices?
import { Common, Mainnet } from '@ethereumjs/common'
import { createFeeMarket1559Tx } from '@ethereumjs/tx'
import { createAddressFromBigInt, hexToBytes, randomBytes } from '@ethereumjs/util'
import { createVM, runTx } from '@ethereumjs/vm'
import { createEngine, createMeter } from 'evm-precompiles'
import { ethereumjsEcrecover, ethereumjsPrecompiles } from 'evm-precompiles/ethereumjs'

const meter = createMeter()
const common = new Common({
  chain: Mainnet,
  hardfork: 'prague',
  customCrypto: { ecrecover: ethereumjsEcrecover },
})
const vm = await createVM({
  common,
  evmOpts: { customPrecompiles: ethereumjsPrecompiles(common, { meter }) },
})

// A contract that hands its calldata to SHA256, MODEXP and the BN254 pairing, which refuses it.
const copyCalldata = '365f5f37'
const staticCall = (address) => `5f5f365f60${address}620186a0fa50` // with 100,000 gas
const contract = createAddressFromBigInt(0xc0den)
await vm.stateManager.putCode(
  contract,
  hexToBytes(`0x${copyCalldata}${['02', '05', '08'].map(staticCall).join('')}`),
)

// The inverse of 3 modulo a prime: three lengths, then base, exponent and modulus.
const prime = 2n ** 255n - 19n
const words = [32n, 32n, 32n, 3n, prime - 2n, prime]
const data = `0x${words.map((value) => value.toString(16).padStart(64, '0')).join('')}`

const fields = { to: contract, data, gasLimit: 200_000n, maxFeePerGas: 10n }
const tx = createFeeMarket1559Tx(fields, { common }).sign(randomBytes(32))
const { totalGasSpent } = await runTx(vm, { tx, skipBalance: true })

console.log(`The transaction used ${totalGasSpent} gas.\n`)
console.log(
  meter.table({
    osaka: createEngine({ fork: 'osaka' }),
    proposal: createEngine({
      fork: 'prague',
      overrides: { sha256: { gas: (input) => 10n + BigInt(input.length) } },
    }),
  }),
)
