// A minimal adapter for `evm-precompiles vectors --exec 'node adapter.js'`. Replace `engine.call` with your own EVM.
import { createInterface } from 'node:readline'
import { createEngine } from 'evm-precompiles'

for await (const line of createInterface({ input: process.stdin })) {
  const { chain, fork, address, input, gasLimit } = JSON.parse(line)
  const engine = createEngine({ chain, fork })
  const result = engine.call(address, Buffer.from(input.slice(2), 'hex'), BigInt(gasLimit))
  const reply = result.ok
    ? { ok: true, output: `0x${Buffer.from(result.output).toString('hex')}`, gasUsed: `${result.gasUsed}` }
    : { ok: false, error: result.error.message }
  console.log(JSON.stringify(reply))
}
