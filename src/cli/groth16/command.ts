import { type Command, InvalidArgumentError } from 'commander'
import { addressKey, shortAddress } from '../../engine/address.js'
import { rulesName } from '../../engine/chains/choose.js'
import { toHex } from '../../support/hex.js'
import { table } from '../../support/table.js'
import { fileKind } from '../../toolkits/groth16/container.js'
import type { Groth16Input } from '../../toolkits/groth16/errors.js'
import {
  checkWitness,
  exportVerificationKey,
  Groth16Error,
  prove,
  readR1cs,
  readWtns,
  readZkey,
  solidityCalldata,
  traceVerification,
  type Verification,
} from '../../toolkits/groth16/index.js'
import { markFailed, UsageError } from '../shared/exit.js'
import { displayName, readUserFile } from '../shared/files.js'
import { examples, jsonOption } from '../shared/options.js'
import { type FileKind, Outputs } from '../shared/output.js'
import { byLabel, quote, quoteLines } from '../shared/quotes.js'
import { addComparingOptions, type ComparingOptions, readColumns } from '../shared/rules.js'
import { print, printable, printJson, showProgress } from '../shared/terminal.js'

interface Options extends ComparingOptions {
  readonly threads?: number
  readonly calls?: boolean
  readonly json?: boolean
}

/** The most that one array holds in Node.js 20. */
const MAX_BINARY_BYTES = 2 ** 32
const JSON_INPUTS: readonly string[] = ['publicSignals', 'proof']

const PROOF: FileKind = {
  name: 'a Groth16 proof',
  pattern: /^\s*\{\s*"(pi_[abc]"|(protocol|curve)".*"pi_a")/s,
}
const PUBLIC_SIGNALS: FileKind = {
  name: 'a list of public signals',
  pattern: /^\s*\[(\s*"\d+"\s*,)*\s*("\d*"?\s*)?(\]\s*)?$/,
}
const KEY: FileKind = { name: 'a verification key', pattern: /^\s*\{.*"vk_al(ph|f)a_1"/s }

export function addGroth16Command(program: Command): void {
  const groth16 = program
    .command('groth16')
    .description('prove and verify with the files of circom and snarkjs')
    .addHelpText(
      'after',
      examples(
        'groth16 prove circuit.zkey witness.wtns proof.json public.json',
        'groth16 verify circuit.zkey public.json proof.json --fork byzantium --calls',
        'groth16 verify circuit.zkey public.json proof.json --chain all',
        'groth16 check circuit.r1cs witness.wtns',
      ),
    )
  groth16
    .command('prove <zkey> <wtns> [proof] [public]')
    .description('make a proof, and write it and its public signals to two files, or print both')
    .option('--threads <count>', 'how many threads to use (default: up to one for each core)', parseThreads)
    .action(proveFiles)
  addComparingOptions(groth16.command('verify <key> <public> <proof>'))
    .description('verify through the precompiles, and print their gas; the key is JSON or a .zkey')
    .option('--calls', "print each call's input too")
    .addOption(jsonOption())
    .action(verifyFiles)
  groth16
    .command('calldata <public> <proof>')
    .description("print the calldata for snarkjs's Solidity verifier")
    .addOption(jsonOption())
    .action(printCalldata)
  groth16
    .command('export-key <zkey> [key]')
    .description('write the verification key to a file, or print it')
    .action(exportKey)
  groth16
    .command('check <r1cs> <wtns>')
    .description('check a witness, and name the first constraint that fails')
    .addOption(jsonOption())
    .action(check)
  groth16
    .command('info <file>')
    .description('check a .zkey, .wtns or .r1cs, and print its curve and sizes')
    .addOption(jsonOption())
    .action(info)
}

function parseThreads(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1 on.')
  return Number(text)
}

/** Puts the path of the file at fault in front of the library's complaint. */
async function blameFile<T>(pathOf: (input: Groth16Input) => string, action: () => T): Promise<Awaited<T>> {
  try {
    return await action()
  } catch (error) {
    if (error instanceof RangeError) throw new UsageError(error.message, { cause: error })
    if (!(error instanceof Groth16Error)) throw error
    throw new UsageError(`${displayName(pathOf(error.input))}: ${error.reason}`, { cause: error })
  }
}

async function withFiles<Input extends Groth16Input, T>(
  paths: Record<Input, string>,
  action: (files: Record<Input, Uint8Array>) => T,
): Promise<Awaited<T>> {
  const files = {} as Record<Input, Uint8Array>
  for (const input of Object.keys(paths) as Input[]) {
    files[input] = await readUserFile(
      paths[input],
      JSON_INPUTS.includes(input) ? undefined : MAX_BINARY_BYTES,
    )
  }
  // A .zkey may stand in for the key, which comes first.
  return blameFile(
    (input) => paths[input as Input] ?? Object.values(paths)[0],
    () => action(files),
  )
}

function snarkjsText(value: unknown): string {
  return `${JSON.stringify(value, undefined, 1)}\n`
}

async function proveFiles(
  zkey: string,
  wtns: string,
  proofPath: string | undefined,
  publicPath: string | undefined,
  { threads }: Options,
): Promise<void> {
  if (proofPath !== undefined && (publicPath ?? proofPath) === proofPath) {
    throw new UsageError('give two files, for the proof and for its public signals, or none to print both')
  }
  const outputs = new Outputs([zkey, wtns])
  const writeProof = await outputs.claim(proofPath, PROOF)
  const writePublic = await outputs.claim(publicPath, PUBLIC_SIGNALS)
  const onProgress = (fraction: number): void => showProgress(`proving: ${Math.floor(100 * fraction)}%`)
  const result = await withFiles({ zkey, wtns }, (files) =>
    prove(files.zkey, files.wtns, { threads, onProgress }),
  )
  showProgress()
  if (!writeProof || !writePublic) return printJson(result)
  await writeProof(snarkjsText(result.proof))
  await writePublic(snarkjsText(result.publicSignals))
}

async function verifyFiles(
  key: string,
  publicSignals: string,
  proof: string,
  options: Options,
): Promise<void> {
  const columns = await readColumns(options)
  // Among several, the proof is run once under mainnet's rules, and its calls are priced under each.
  const choice = columns.length === 1 ? columns[0].choice : {}
  const verification = await withFiles({ key, publicSignals, proof }, (files) => {
    const verificationKey = fileKind(files.key) ? exportVerificationKey(files.key) : files.key
    return traceVerification(verificationKey, files.publicSignals, files.proof, choice)
  })
  if (!verification.valid) markFailed()
  const quotes = columns.map(({ engine }) => quote(engine, verification.calls))
  const gasByChain = options.chain || columns.length > 1 ? byLabel(columns, quotes) : undefined
  if (options.json) return printJson({ ...verification, gasByChain })
  const bill = columns.length > 1 ? quoteLines(columns, quotes) : gasTable(verification)
  print(`the proof is ${verification.valid ? 'valid' : 'not valid'}`, '', ...bill)
  if (!options.calls) return
  for (const { address, precompile, input } of verification.calls) {
    print('', `${shortAddress(addressKey(address))} ${precompile}`, toHex(input))
  }
}

function gasTable({ chain, fork, calls, gasByPrecompile, gas }: Verification): string[] {
  const rows = Object.entries(gasByPrecompile).map(([name, price]) => [
    name,
    String(calls.filter(({ precompile }) => precompile === name).length),
    String(price),
  ])
  return table(
    [
      ['precompile', 'calls', `gas in ${printable(rulesName({ chain, fork }))}`],
      ...rows,
      ['total', String(calls.length), String(gas)],
    ],
    'lrr',
  )
}

async function printCalldata(publicSignals: string, proof: string, { json }: Options): Promise<void> {
  const calldata = await withFiles({ publicSignals, proof }, (files) =>
    solidityCalldata(files.publicSignals, files.proof),
  )
  if (json) printJson(calldata)
  else print(calldata.data)
}

async function exportKey(zkey: string, keyPath?: string): Promise<void> {
  const writeKey = await new Outputs([zkey]).claim(keyPath, KEY)
  const key = await withFiles({ zkey }, (files) => exportVerificationKey(files.zkey))
  if (writeKey) await writeKey(snarkjsText(key))
  else printJson(key)
}

async function check(r1cs: string, wtns: string, { json }: Options): Promise<void> {
  const result = await withFiles({ r1cs, wtns }, (files) => checkWitness(files.r1cs, files.wtns))
  if (!result.ok) markFailed()
  if (json) printJson(result)
  else if (result.ok) print('the witness satisfies every constraint')
  else print(result.message, `its wires: ${result.wires.join(', ')}`)
}

function describeFile(file: Uint8Array): object | undefined {
  const kind = fileKind(file)
  if (kind === 'zkey') return { kind, ...readZkey(file) }
  if (kind === 'r1cs') {
    const { constraints: _, ...sizes } = readR1cs(file)
    return { kind, ...sizes }
  }
  if (kind === undefined) return undefined
  const { curve, values } = readWtns(file)
  return { kind, curve, wires: values.length }
}

async function info(path: string, { json }: Options): Promise<void> {
  const file = await readUserFile(path, MAX_BINARY_BYTES)
  const facts = await blameFile(
    () => path,
    () => describeFile(file),
  )
  if (!facts) throw new UsageError(`${displayName(path)}: not a .zkey, .wtns or .r1cs file`)
  if (json) printJson(facts)
  else
    print(
      ...table(
        Object.entries(facts).map((fact) => fact.map(String)),
        'll',
      ),
    )
}
