// Draws inputs with every known mistake and with none, and counts what `explain` says of each.
import { readFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { KZG_POINT_EVALUATION } from '../../precompiles/kzg-point-evaluation.js'
import { explain } from '../../src/index.js'
import { equalBytes } from '../../src/support/bytes.js'
import { suspectZ } from '../../src/tools/explain/rules/kzg.js'
import { seededRandom } from '../../src/tools/throughput/random.js'
import { join, number } from './bytes.js'
import { CONTROLS, draw, MISTAKES } from './kinds.js'
import { BLS, omega, VALID } from './samples.js'

/** More draws where success proves little, since only there can chance play a part. */
function drawsOn(name) {
  if (name === 'ecrecover') return 40
  return /modexp|blake2f|Map/.test(name) ? 20 : 2
}

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8')
const CODES = [...read('src/tools/explain/hint.ts').matchAll(/\| '([\w-]+)'/g)].map(([, code]) => code)
const NAMES = Object.keys(VALID)

/** The valid input of each precompile, sent to each of the others. */
const MISDIRECTED = NAMES.map((meantFor) => ({
  title: `meant for ${meantFor}`,
  codes: ['other-address'],
  on: NAMES.filter((name) => name !== meantFor),
  valid: (random) => VALID[meantFor](random),
  wrong: (parts) => join(parts),
  meantFor,
}))

const trials = []

beforeAll(() => {
  for (const kind of [...MISTAKES, ...MISDIRECTED, ...CONTROLS]) {
    for (const name of kind.on) {
      const random = seededRandom(`${kind.title} ${name}`)
      for (let i = 0; i < (kind.meantFor ? 1 : drawsOn(name)); i++) {
        const drawn = draw(kind, name, random)
        trials.push({ kind, name, ...drawn, ...explain(name, drawn.input, drawn.options) })
      }
    }
  }
}, 120_000)

const trialsOf = (kind) => trials.filter((trial) => trial.kind === kind)
const codesOf = (hints) => hints.map(({ code }) => code)

test.each(MISTAKES.filter(({ isRemark }) => !isRemark))(
  '$title is named, with the input that was meant',
  (kind) => {
    for (const { name, hints, repairedInput, meant } of trialsOf(kind)) {
      const own = hints.filter(({ input = repairedInput }) => input && equalBytes(input, meant))
      expect(codesOf(own), name).toEqual(kind.codes)
      expect(repairedInput === undefined, name).toBe(own.length < hints.length)
    }
  },
)

test.each(MISTAKES.filter(({ isRemark }) => isRemark))('$title gets a remark', (kind) => {
  for (const { name, hints, remarks, meant } of trialsOf(kind)) {
    expect([codesOf(hints), codesOf(remarks)], name).toEqual([[], kind.codes])
    expect(remarks[0].input, name).toEqual(kind.codes[0] === 'big-endian' ? meant : undefined)
  }
})

test.each(MISDIRECTED)('an input $title is sent there from every other address', (kind) => {
  for (const { name, hints, repairedInput } of trialsOf(kind)) {
    expect(
      hints.filter(({ input }) => !input),
      name,
    ).toMatchObject([{ code: 'other-address', precompile: kind.meantFor }])
    expect(repairedInput).toBeUndefined()
  }
})

test('with the signer, every mistake in a signature has one reading, and it is the right one', () => {
  const unsettled = trials.filter(
    ({ name, kind }) =>
      name === 'ecrecover' && MISTAKES.includes(kind) && !kind.isRemark && !kind.needsSigner,
  )
  for (const { kind, input, signer, meant } of unsettled.filter(
    ({ repairedInput }, i) => !repairedInput || i % 10 === 0,
  )) {
    const { hints, repairedInput } = explain('ecrecover', input, { signer })
    expect([codesOf(hints), repairedInput], kind.title).toEqual([kind.codes, meant])
  }
})

test('every code is drawn, and has its row in the docs', () => {
  const drawn = new Set([...MISTAKES, ...MISDIRECTED].flatMap(({ codes }) => codes))
  // A chain's rule is no guess: the same input is run under both sets of rules.
  expect(CODES.filter((code) => !drawn.has(code))).toEqual([
    'chain-cap',
    'chain-disabled',
    'chain-absent',
    'chain-warning',
  ])
  expect(CODES.filter((code) => !read('docs/explain.md').includes(`\`${code}\``))).toEqual([])
})

/** Of the inputs without its mistake, on the precompiles where a code is ever given. */
function falseFirings(code) {
  const fires = ({ hints, remarks }) => codesOf([...hints, ...remarks]).includes(code)
  const names = new Set(trials.filter(fires).map(({ name }) => name))
  const innocent = trials.filter(({ name, kind }) => names.has(name) && !kind.codes.includes(code))
  const fired = innocent.filter(fires)
  const besideTheTruth = fired.filter(({ hints, meant, kind }) =>
    hints.some(({ input, precompile }) =>
      input ? equalBytes(input, meant) : precompile && precompile === kind.meantFor,
    ),
  )
  const causes = new Set(
    fired
      .filter((trial) => !besideTheTruth.includes(trial))
      .map(({ name, kind }) => `${name}: ${kind.title}`),
  )
  return {
    inputs: innocent.length,
    beside: besideTheTruth.length,
    astray: fired.length - besideTheTruth.length,
    causes,
  }
}

test('each code fires without its mistake as often as the docs say', () => {
  const rows = CODES.map((code) => ({ code, ...falseFirings(code) })).filter(
    ({ beside, astray }) => beside + astray,
  )
  const measured = rows.map(
    ({ code, inputs, beside, astray }) => `| \`${code}\` | ${inputs} | ${beside} | ${astray} |`,
  )
  const page = read('docs/explain.md')
  const causes = rows.map(({ code, causes }) => `${code}: ${[...causes].join('; ')}`).join('\n')
  expect(page.match(/^\| `[\w-]+`( \| \d+){3} \|$/gm), `${measured.join('\n')}\n${causes}\n`).toEqual(
    measured,
  )
  expect(Number(/draws (\d+) inputs/.exec(page)[1])).toBe(trials.length)
})

test('only a damaged input ever gets a false hint without the true one', () => {
  const damaged = CONTROLS.slice(2).map(({ title }) => title)
  const causes = CODES.flatMap((code) => [...falseFirings(code).causes])
  expect(causes.filter((cause) => !damaged.some((title) => cause.endsWith(title)))).toEqual([])
})

test("the remark on z fires for as few of a blob's elements as the docs say", () => {
  const layout = KZG_POINT_EVALUATION.input
  const parts = VALID.kzgPointEvaluation(seededRandom('elements'))
  const isSuspect = (z) => [...suspectZ(join(parts.with(1, number(z))), { layout })].length > 0
  const [root, fired] = [omega(1), []]
  for (let exponent = 0, z = 1n; exponent < 4096; exponent++, z = (z * root) % BLS.r)
    if (isSuspect(z)) fired.push(exponent)
  expect(read('docs/explain.md')).toContain(`fires for ${fired.length} of them`)
})

test('a valid input gets no hint, and no remark unless z is an element of a blob', () => {
  expect(trialsOf(CONTROLS[0]).flatMap(({ hints, remarks }) => [...hints, ...remarks])).toEqual([])
  expect(trialsOf(CONTROLS[1]).flatMap(({ hints }) => hints)).toEqual([])
})
