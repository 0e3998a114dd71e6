// Swaps ethereumjs's precompiles for ours, and asks why a call failed.
import { Common, Mainnet } from '@ethereumjs/common'
import { createEVM } from '@ethereumjs/evm'
import { bytesToHex, createAddressFromBigInt, hexToBytes } from '@ethereumjs/util'
import { ethereumjsPrecompiles } from 'evm-precompiles/ethereumjs'

const common = new Common({ chain: Mainnet, hardfork: 'byzantium' })
const onError = (error, call) => console.log(`${call.name} failed with ${error.code}: ${error.message}`)
const evm = await createEVM({ common, customPrecompiles: ethereumjsPrecompiles(common, { onError }) })

async function bn254Mul(x, y, scalar) {
  const data = hexToBytes(`0x${[x, y, scalar].map((value) => value.toString(16).padStart(64, '0')).join('')}`)
  const { execResult } = await evm.runCall({ to: createAddressFromBigInt(0x07n), data, gasLimit: 100_000n })
  console.log(
    `${common.hardfork()}: ${execResult.executionGasUsed} gas, ${bytesToHex(execResult.returnValue)}`,
  )
}

// (1, 2) is the generator. The price follows the fork.
await bn254Mul(1, 2, 2)
common.setHardfork('osaka')
await bn254Mul(1, 2, 2)

// (1, 3) is not on the curve, so all the gas is burnt.
await bn254Mul(1, 3, 2)
