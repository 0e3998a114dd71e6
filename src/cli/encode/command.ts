import type { Command } from 'commander'
import { CATALOGUE } from '../../engine/catalogue.js'
import { table } from '../../support/table.js'
import { examples } from '../shared/options.js'

const KINDS_HELP = `
Kinds and their JSON:
  a precompile   its values, as listed below
  ecdsa          {"hash", "signature"} for ecrecover; add "curve": "p256" and "publicKey" for p256Verify
  passkey        {"assertion", "publicKey"} for p256Verify
  bls            {"publicKey", "message", "signature"} or {"signed", "signature"} for bls12Pairing
  blob           {"blob", "z"} for kzgPointEvaluation, with mainnet's trusted setup
  hash-to-curve  {"group", "message", "dst"}; prints the point as the precompiles encode it`

function valuesHelp(): string {
  const rows = CATALOGUE.map(({ name, input: { parts, item } }) => {
    const lengths = parts.map(({ lengthFrom }) => lengthFrom)
    const keys = parts.flatMap(({ key }) => (key && !lengths.includes(key) ? `"${key}"` : []))
    const value = keys.length > 0 ? `{${keys.join(', ')}}` : `the ${parts[0].name} alone`
    return [`  ${name}`, item ? `[${value}, …]` : value]
  })
  const forms = 'A point is [x, y] or {"x", "y"}, and an element of Fp2 is {"c0", "c1"}. Bytes are "0x…".'
  return ['', 'The values of each precompile:', ...table(rows, 'll'), forms].join('\n')
}

export function addEncodeCommand(program: Command): void {
  program
    .command('encode')
    .description("build a precompile's input from JSON, and print it as hex")
    .argument('<kind>', 'a precompile, or ecdsa, passkey, bls, blob or hash-to-curve')
    .argument('[json]', 'the values as JSON, or a file that holds them (default: standard input)')
    .addHelpText('after', KINDS_HELP)
    .addHelpText('after', valuesHelp)
    .addHelpText(
      'after',
      examples(`encode bn254Mul '{"point": [1, 2], "scalar": 7}'`, 'encode passkey assertion.json'),
    )
    .action(async (kind: string, json: string | undefined) => (await import('./run.js')).encode(kind, json))
}
