import type { Command } from 'commander'
import { examples } from '../shared/options.js'

const KINDS_HELP = `
Kinds and their JSON:
  a precompile   the values that encodeInput takes, such as {"point": [1, 2], "scalar": 7}
  ecdsa          {"hash", "signature"} for ecrecover; add "curve": "p256" and "publicKey" for p256Verify
  passkey        {"assertion", "publicKey"} for p256Verify
  bls            {"publicKey", "message", "signature"} or {"signed", "signature"} for bls12Pairing
  blob           {"blob", "z"} for kzgPointEvaluation, with mainnet's trusted setup
  hash-to-curve  {"group", "message", "dst"}; prints the point as the precompiles encode it`

export function addEncodeCommand(program: Command): void {
  program
    .command('encode')
    .description("build a precompile's input from JSON, and print it as hex")
    .argument('<kind>', 'a precompile, or ecdsa, passkey, bls, blob or hash-to-curve')
    .argument('[json]', 'the values as JSON, or a file that holds them (default: standard input)')
    .addHelpText('after', KINDS_HELP)
    .addHelpText(
      'after',
      examples(`encode bn254Mul '{"point": [1, 2], "scalar": 7}'`, 'encode passkey assertion.json'),
    )
    .action(async (kind: string, json: string | undefined) => (await import('./run.js')).encode(kind, json))
}
