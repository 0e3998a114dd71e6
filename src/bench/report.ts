import { type HexAddress, hexAddress } from '../engine/address.js'
import type { PrecompileName } from '../engine/catalogue.js'
import type { Engine } from '../engine/engine.js'
import type { ForkName } from '../engine/forks.js'
import type { Case } from './case.js'
import { CASES, caseName } from './cases.js'
import type { Chart } from './chart.js'
import { figure } from './format.js'
import { currentHost, describeHost, type Host } from './host.js'
import { median, timeInTurns } from './timing.js'
import { countedGas, prepare, type Workload } from './workload.js'

export interface Settings {
  readonly blockGas: bigint
  readonly targetMgasPerSecond: number
  /** The timed share of each input. */
  readonly millisecondsPerInput: number
  readonly seed: string
}

export interface Measurement {
  readonly precompile: PrecompileName
  readonly address: HexAddress
  readonly input: string
  readonly kind: Case['kind']
  readonly inputBytes: number
  readonly ok: boolean
  readonly gas: bigint
  readonly microseconds: number
  readonly mgasPerSecond: number
  /** For a block that holds nothing but this call. */
  readonly blockSeconds: number
  /** The price at which the call would just meet the target. */
  readonly gasForTarget: bigint
}

export interface Report extends Settings {
  readonly fork: ForkName
  readonly host: Host
  readonly results: readonly Measurement[]
}

const ROUNDS = 9

export function measurement(workload: Workload, microseconds: number, settings: Settings): Measurement {
  // Gas a microsecond is millions of gas a second.
  const mgasPerSecond = countedGas(workload.gasLimit) / microseconds
  return {
    precompile: workload.precompile,
    address: hexAddress(workload.address),
    input: workload.label,
    kind: workload.kind,
    inputBytes: workload.input.length,
    ok: workload.result.ok,
    gas: workload.gasLimit,
    microseconds,
    mgasPerSecond,
    blockSeconds: Number(settings.blockGas) / 1e6 / mgasPerSecond,
    gasForTarget: BigInt(Math.ceil(microseconds * settings.targetMgasPerSecond)),
  }
}

/** Times every input of the given precompiles that the engine's fork accepts. */
export async function benchmark(
  engine: Engine,
  precompiles: readonly PrecompileName[],
  settings: Settings,
  progress: (status: string) => void,
): Promise<Report> {
  const workloads = CASES.filter(({ precompile }) => precompiles.includes(precompile)).flatMap(
    (benchCase) => {
      progress(`preparing ${caseName(benchCase)}`)
      return prepare(engine, benchCase, settings.seed) ?? []
    },
  )
  const milliseconds = settings.millisecondsPerInput
  const schedule = {
    rounds: ROUNDS,
    sliceMilliseconds: milliseconds / ROUNDS,
    warmUpMilliseconds: milliseconds / 2,
    budgetMilliseconds: 2 * milliseconds,
  }
  const samples = await timeInTurns(
    workloads.map(({ time }) => time),
    schedule,
    (done, total) => progress(`timing ${workloads.length} inputs: ${Math.floor((100 * done) / total)}%`),
  )
  const results = workloads.map((workload, i) => measurement(workload, median(samples[i]), settings))
  return { fork: engine.fork, host: currentHost(), ...settings, results }
}

/** The result with the fewest Mgas/s for each precompile, in the order in which they appear. */
export function slowestOfEach<T extends Pick<Measurement, 'precompile' | 'mgasPerSecond'>>(
  results: readonly T[],
): T[] {
  const slowest = new Map<PrecompileName, T>()
  for (const result of results) {
    const held = slowest.get(result.precompile)
    if (!held || result.mgasPerSecond < held.mgasPerSecond) slowest.set(result.precompile, result)
  }
  return [...slowest.values()]
}

export function reportChart({ fork, host, results, targetMgasPerSecond }: Report): Chart {
  const rows = slowestOfEach(results).map(({ precompile, mgasPerSecond }) => {
    const typical = results.filter((result) => result.precompile === precompile && result.kind === 'typical')
    return {
      label: precompile,
      values: [median(typical.map((result) => result.mgasPerSecond)), mgasPerSecond],
    }
  })
  return {
    title: `Precompile throughput in ${fork}, Mgas/s (right is faster)`,
    subtitle: describeHost(host),
    series: ['typical input', 'slowest input'],
    rows,
    reference: { value: targetMgasPerSecond, label: `target ${targetMgasPerSecond}` },
    formatValue: figure,
    formatTick: (value) => value.toLocaleString('en-US'),
  }
}
