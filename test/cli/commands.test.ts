import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import packageJson from '../../package.json' with { type: 'json' }
import { packagePath } from '../../src/cli/files.js'
import { folderWith, run } from '../support/command.js'

const words = (...values) => values.map((value) => value.toString(16).padStart(64, '0')).join('')
const json = async (...args) => JSON.parse((await run([...args, '--json'])).stdout)

describe('call', () => {
  test.each(['sha256', 'SHA256', 'sha-256', '2', '02', '0x2', `0x${'2'.padStart(40, '0')}`])(
    'finds %s',
    async (name) => {
      const stdout = `0x${createHash('sha256').update('abc').digest('hex')}\n`
      expect(await run(['call', name, '616263'])).toEqual({ code: 0, stdout, stderr: 'gas used: 72\n' })
    },
  )

  test('takes hex, a file or standard input', async () => {
    const folder = folderWith({
      'in.hex': '0xAB\r\ncd ef\r\n',
      'utf16.txt': Buffer.from('\uFEFF"0xabcdef"\r\n', 'utf16le'),
      raw: Uint8Array.of(0xab, 0xcd, 0xef),
    })
    for (const [args, stdin] of [
      [['0XABCDEF']],
      [['ab', 'cd\nef']],
      [[join(folder, 'in.hex')]],
      [[join(folder, 'utf16.txt')]],
      [[join(folder, 'raw'), '--binary']],
      [['-'], 'abcdef\n'],
      [[], '0xab\n0xcdef\n'],
      [['--binary'], Uint8Array.of(0xab, 0xcd, 0xef)],
    ]) {
      expect((await run(['call', 'ID', ...args], { stdin })).stdout, args.join()).toBe('0xabcdef\n')
    }
    for (const empty of ['', '0x', '-']) expect((await run(['call', 'ID', empty])).stdout).toBe('0x\n')
    expect((await run(['call', 'ID', join(folder, 'raw')])).stderr).toMatch(
      /raw: the input has .* add --binary\n$/,
    )
  })

  test('a failed call exits 1 with its reason, and burns the limit', async () => {
    const args = ['call', 'bn254Add', words(1, 2, 1, 3), '--gas-limit', '1000']
    expect(await run(args)).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(/^bn254Add failed with not-on-curve: .*byte 64/),
    })
    expect(await json(...args)).toMatchObject({
      ok: false,
      output: '0x',
      gasUsed: '1000',
      error: { code: 'not-on-curve', offset: 64 },
    })
  })

  test('--fork and --gas-limit apply', async () => {
    const args = ['call', '6', '0x', '--fork', 'BYZANTIUM', '--gas-limit']
    expect(await json(...args, '500')).toEqual({
      precompile: 'bn254Add',
      address: `0x${'6'.padStart(40, '0')}`,
      fork: 'byzantium',
      ok: true,
      output: `0x${words(0, 0)}`,
      gasUsed: '500',
    })
    expect((await json(...args, '499')).error.code).toBe('out-of-gas')
  })
})

describe('gas', () => {
  test('prices one input, valid or not', async () => {
    expect(await run(['gas', 'bn254Pairing', 'ff'.repeat(384)])).toEqual({
      code: 0,
      stdout: '113000\n',
      stderr: '',
    })
    const { gas } = await json('gas', 'p256Verify', '0x', '--fork', 'prague,fjord', '--fork', 'osaka')
    expect(gas).toEqual({ prague: null, fjord: '3450', osaka: '6900' })
  })

  test("lists a fork's precompiles, and no others", async () => {
    const names = async (...args) =>
      new Set((await json('gas', ...args)).prices.map(({ precompile }) => precompile))
    expect((await names()).size).toBe(18)
    expect([...(await names('--fork', 'frontier'))]).toEqual(['ecrecover', 'sha256', 'ripemd160', 'identity'])
    const { stdout } = await run(['gas'])
    for (const row of [
      /blake2f +12 rounds +12\n/,
      /bls12G1Msm +128 points +797184\n/,
      /bls12Pairing +2 pairs +102900\n/,
    ]) {
      expect(stdout).toMatch(row)
    }
  })

  test('sets two forks side by side', async () => {
    const { stdout } = await run(['gas', '--fork', 'byzantium', '--fork', 'osaka'])
    expect(stdout).toMatch(
      /^address +precompile +input +byzantium +osaka +change\n0x01 +ecrecover +any +3000 +3000\n/,
    )
    expect(stdout).toMatch(/bn254Add +any +500 +150 +-70.0%\n/)
    expect(stdout).toMatch(/modexp +RSA-2048, e = 65537 +30310 +32768 +\+8.1%\n/)
    expect(stdout).toMatch(/p256Verify +any +- +6900 +added\n/)
  })
})

describe('explain', () => {
  const littleEndian = words(1, 2, 1n << 248n, 2n << 248n)

  test('marks the faulty fields and names the mistake', async () => {
    const { code, stdout } = await run(['explain', 'ecAdd', littleEndian])
    expect(stdout.split('\n')).toEqual([
      'bn254Add (0x06) in osaka: 128 bytes, 150 gas',
      '',
      '   offset  bytes  field            value',
      `        0     32  first point, x   ${words(1)}`,
      `       32     32  first point, y   ${words(2)}`,
      `>      64     32  second point, x  ${words(1n << 248n)}`,
      `>      96     32  second point, y  ${words(2n << 248n)}`,
      '',
      expect.stringMatching(/^Fails with not-on-curve, burning all gas: .* at byte 64/),
      'Likely mistake: second point: the elements are little-endian, but must be big-endian',
      `This input succeeds: 0x${words(1, 2, 1, 2)}`,
      '',
    ])
    expect(code).toBe(1)
    expect(await json('explain', '6', littleEndian)).toMatchObject({
      gas: '150',
      hints: [{ code: 'little-endian' }],
    })
  })

  test('an empty answer is explained, and is no failure', async () => {
    const { code, stdout } = await run(['explain', 'ECREC', words(1, 27)])
    expect(stdout).toMatch(/> +64 +32 +r +\(missing\)\n/)
    expect(stdout).toMatch(/Succeeds with empty output: .*byte 64/)
    expect(code).toBe(0)
  })
})

test.each([
  [['call', 'sha512', '00'], 'unknown precompile "sha512"'],
  [['call', '11', '00'], '"11" could be decimal or hex'],
  [['call', '0x100', '00', '--fork', 'prague'], 'p256Verify is not active in prague'],
  [['gas', '0x100', '00', '--fork', 'prague'], 'p256Verify is not active in prague'],
  [['gas', '--fork', 'x'], 'unknown fork "x"'],
  [['call', 'id', '0xabc'], 'the input has an odd number of hex digits (3)'],
  [['call', 'id', '0xab...cd'], 'the input has "." where hex digit 3 should be'],
  [['call', 'id', 'absent.hex'], 'absent.hex: no such file or directory'],
  [['call', 'id', '.'], '.: is a folder, not a file'],
  [['call', 'id'], 'no input'],
  [['call', 'id', '00', '--gas-limit', 'lots'], '--gas-limit must be a whole number of gas, not "lots"'],
  [['explain'], "missing required argument 'precompile'"],
  [['vectors', '--jsn'], "unknown option '--jsn' (Did you mean --json?)"],
  [['vector'], "unknown command 'vector' (Did you mean vectors?)"],
])('%j is refused in one line', async (args, cause) => {
  const { code, stdout, stderr } = await run(args)
  expect(stderr).toContain(`error: ${cause}`)
  expect([code, stdout, stderr.split('\n').length]).toEqual([2, '', 2])
})

test.each([[[]], [['vectors']], [['call']], [['gas']], [['explain']], [['download']]])(
  '%j --help has examples',
  async (args) => {
    const { code, stdout } = await run([...args, '--help'])
    expect(stdout).toContain(`Examples:\n  $ evm-precompiles ${args.join('')}`)
    expect(code).toBe(0)
  },
)

test('the built command reads a pipe and hands its exit code to the shell', () => {
  const bin = packagePath(packageJson.bin['evm-precompiles'])
  const spawn = (input, ...args) => spawnSync(process.execPath, [bin, ...args], { input, encoding: 'utf8' })
  expect(spawn('AB\n', 'call', 'identity')).toMatchObject({ status: 0, stdout: '0xab\n' })
  expect(spawn('AB\n', 'call', 'blake2f')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('invalid-length'),
  })
  expect(spawn('')).toMatchObject({ status: 2, stderr: expect.stringContaining('Usage:') })
  expect(spawn('', '--version')).toMatchObject({ status: 0, stdout: `${packageJson.version}\n` })
})
