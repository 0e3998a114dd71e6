import { afterEach, expect, test, vi } from 'vitest'
import { buildProbe } from '../../src/compiler/wasm/probe.js'
import { answersRightly } from '../../src/core/kernel/kernel-set.js'

const HOST_HAS_WIDE = process.env.EVM_PRECOMPILES_KERNELS === 'wide'

async function freshLoader(setting) {
  vi.stubEnv('EVM_PRECOMPILES_KERNELS', setting)
  vi.resetModules()
  return import('../../src/core/kernel/wasm-loader.js')
}

afterEach(() => {
  vi.unstubAllEnvs()
  vi.unstubAllGlobals()
  vi.restoreAllMocks()
})

function probeOf(compute) {
  return {
    low: (...operands) => BigInt.asIntN(64, compute(...operands)),
    high: (...operands) => BigInt.asIntN(64, compute(...operands) >> 64n),
  }
}

const unsigned = (word) => BigInt.asUintN(64, word)
const subtrahend = (a, c) => unsigned(a) + (c << 64n)
const byHalves = (x, y, sign) => unsigned(x + sign * y) + (((x >> 64n) + sign * (y >> 64n)) << 64n)

test('the feature test has no memory, which would count against the limits of the host', () => {
  const module = new WebAssembly.Module(buildProbe(HOST_HAS_WIDE ? 'wide' : 'portable').assemble())
  expect(new Set(WebAssembly.Module.exports(module).map(({ kind }) => kind))).toEqual(new Set(['function']))
})

test('the feature test takes right answers', () => {
  expect(answersRightly(probeOf((a, b, c, d) => a * b + c * d - subtrahend(a, c)))).toBe(true)
})

test.each([
  [
    'multiplies without signs',
    (a, b, c, d) => unsigned(a) * unsigned(b) + unsigned(c) * unsigned(d) - subtrahend(a, c),
  ],
  ['drops a carry', (a, b, c, d) => byHalves(a * b, c * d, 1n) - subtrahend(a, c)],
  ['drops a borrow', (a, b, c, d) => byHalves(a * b + c * d, subtrahend(a, c), -1n)],
])('the feature test refuses an engine that %s', (_, compute) => {
  expect(answersRightly(probeOf(compute))).toBe(false)
})

test('the setting and the function both force the portable kernels', async () => {
  expect((await freshLoader('portable')).kernels()).toBe('portable')
  const loader = await freshLoader('')
  loader.usePortableKernels()
  expect([loader.backend(), loader.kernels()]).toEqual(['wasm', 'portable'])
})

test('a setting that names no kernels is refused', async () => {
  expect((await freshLoader('fast')).kernels).toThrow(
    'EVM_PRECOMPILES_KERNELS must be portable or wide, got "fast"',
  )
})

test('a host without the instructions gets the portable kernels, or an error where the wide ones are demanded', async () => {
  vi.spyOn(WebAssembly, 'validate').mockReturnValue(false)
  expect((await freshLoader('')).kernels()).toBe('portable')
  expect((await freshLoader('wide')).kernels).toThrow(
    'the wide kernels are demanded, but this host does not run them',
  )
})

test('the answers of a host that validates the instructions decide, and the choice is final', async () => {
  function hostThat(compute) {
    class Instance {
      exports = probeOf(compute)
    }
    vi.stubGlobal('WebAssembly', { validate: () => true, Module: class {}, Instance })
    return freshLoader('')
  }
  expect((await hostThat((a, b) => a * b)).kernels()).toBe('portable')
  const loader = await hostThat((a, b, c, d) => a * b + c * d - subtrahend(a, c))
  expect(loader.kernels()).toBe('wide')
  expect(loader.usePortableKernels).toThrow('usePortableKernels must be called first')
})

test.runIf(HOST_HAS_WIDE)(
  'a host with the instructions gets the wide kernels, and cannot change once they run',
  async () => {
    const loader = await freshLoader('')
    expect([loader.backend(), loader.kernels()]).toEqual(['wasm', 'wide'])
    expect(loader.usePortableKernels).toThrow('usePortableKernels must be called first')
  },
)
