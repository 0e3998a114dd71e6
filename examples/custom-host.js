// The engine inside an interpreter that is not ethereumjs: six opcodes, of which only STATICCALL costs gas.
import { createEngine } from 'evm-precompiles'

const engine = createEngine({
  fork: 'cancun',
  overrides: { '0x0200': { name: 'reverse', gas: 40n, run: (input) => input.toReversed() } },
})

const [CALLDATASIZE, CALLDATACOPY, PUSH0, PUSH2, RETURN, STATICCALL] = [0x36, 0x37, 0x5f, 0x61, 0xf3, 0xfa]

function execute(code, calldata, gasLimit) {
  const memory = new Uint8Array(1024)
  const stack = []
  const pop = (count) => stack.splice(-count).reverse()
  const region = (offset, size) => memory.subarray(Number(offset), Number(offset + size))
  // Warming is the host's job (EIP-2929): the active precompiles start warm.
  const warm = new Set(engine.addresses.map(BigInt))
  let gas = gasLimit

  function staticCall([requested, address, inputOffset, inputSize, outputOffset, outputSize]) {
    gas -= warm.has(address) ? 100n : 2600n
    if (gas < 0n) throw new Error('out of gas')
    warm.add(address)
    // An inactive address is an ordinary account, and in this host those are all empty.
    if (!engine.has(address)) return 1n

    const allowed = gas - gas / 64n
    const result = engine.call(
      address,
      region(inputOffset, inputSize),
      requested < allowed ? requested : allowed,
    )
    gas -= result.gasUsed
    region(outputOffset, outputSize).set(result.output.subarray(0, Number(outputSize)))
    if (!result.ok) console.log(`  call failed: ${result.error.message}`)
    return result.ok ? 1n : 0n
  }

  for (let pc = 0; ; pc++) {
    switch (code[pc]) {
      case PUSH0:
        stack.push(0n)
        break
      case PUSH2:
        stack.push(BigInt(256 * code[pc + 1] + code[pc + 2]))
        pc += 2
        break
      case CALLDATASIZE:
        stack.push(BigInt(calldata.length))
        break
      case CALLDATACOPY: {
        const [to, from, size] = pop(3)
        region(to, size)
          .fill(0)
          .set(calldata.subarray(Number(from), Number(from + size)))
        break
      }
      case STATICCALL:
        stack.push(staticCall(pop(6)))
        break
      case RETURN:
        return { output: region(...pop(2)), gasUsed: gasLimit - gas }
      default:
        throw new Error(`unknown opcode at ${pc}`)
    }
  }
}

/** Code that passes its calldata to `address` with 50,000 gas, and returns one word of the answer. */
function forwardTo(address) {
  const push = (value) => [PUSH2, value >> 8, value & 0xff]
  const answer = [push(32), push(512)]
  const copy = [CALLDATASIZE, PUSH0, PUSH0, CALLDATACOPY]
  const call = [answer, CALLDATASIZE, PUSH0, push(address), push(50_000), STATICCALL]
  return Uint8Array.from([copy, call, answer, RETURN].flat(3))
}

for (const [what, address] of [
  ['SHA256', 0x02],
  ['our own precompile', 0x200],
  ['the BN254 pairing, on a wrong length', 0x08],
  ['P256VERIFY, which Cancun lacks', 0x100],
]) {
  console.log(what)
  const { output, gasUsed } = execute(forwardTo(address), new TextEncoder().encode('abc'), 100_000n)
  console.log(`  ${gasUsed} gas, 0x${Buffer.from(output).toString('hex')}`)
}
