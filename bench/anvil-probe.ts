// A contract that calls a precompile for us. Its opcodes exist in every fork from Byzantium on.
//   calldata:    address, gas limit, repetitions (a word each), then the input
//   return data: success and gas consumed (a word each), then the output, all of the last repetition

const OPCODES = {
  ADD: 0x01,
  SUB: 0x03,
  CALLDATALOAD: 0x35,
  CALLDATASIZE: 0x36,
  CALLDATACOPY: 0x37,
  RETURNDATASIZE: 0x3d,
  RETURNDATACOPY: 0x3e,
  POP: 0x50,
  MSTORE: 0x52,
  JUMPI: 0x57,
  GAS: 0x5a,
  JUMPDEST: 0x5b,
  PUSH1: 0x60,
  DUP1: 0x80,
  DUP3: 0x82,
  DUP5: 0x84,
  SWAP1: 0x90,
  RETURN: 0xf3,
  STATICCALL: 0xfa,
}

/** Each word is an opcode, or a number to push. */
function assemble(source: string): number[] {
  const words = source.trim().split(/\s+/)
  return words.flatMap((word) => OPCODES[word as keyof typeof OPCODES] ?? [OPCODES.PUSH1, Number(word)])
}

// Between the parts the stack holds: input size, repetitions left, success, gas consumed.
const SETUP = assemble('96 CALLDATASIZE SUB  DUP1 96 0 CALLDATACOPY  64 CALLDATALOAD  0 0')
const LOOP = assemble(`
  JUMPDEST POP POP  1 SWAP1 SUB
  GAS  0 0 DUP5 0  0 CALLDATALOAD  32 CALLDATALOAD  STATICCALL  SWAP1 GAS SWAP1 SUB
  DUP3 ${SETUP.length} JUMPI`)
const REPORT = assemble(
  '32 MSTORE  0 MSTORE  RETURNDATASIZE 0 64 RETURNDATACOPY  RETURNDATASIZE 64 ADD 0 RETURN',
)

export const PROBE_CODE = `0x${Buffer.from([...SETUP, ...LOOP, ...REPORT]).toString('hex')}`
