import { readFile, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { ifMissing, Outputs, OWN_FILE } from '../shared/output.js'
import type { Fetcher } from './fetcher.js'
import { sha256Hex } from './official-files.js'

/** EIP-4844's answer to a valid proof. Spelt out, since an expected value must not come from the code it tests. */
const KZG_OUTPUT = `${'1000'.padStart(64, '0')}73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001`
/** The output comes last, so a case that has it is whole. */
const WHOLE_CASE = /\boutput:\s*(?:true|false|null)\b/

/** c-kzg has a file for each case. They wait in the folder `kept` until all are there, so none is fetched twice. */
export async function fetchKzgCases(
  fetcher: Fetcher,
  base: string,
  names: readonly string[],
  kept: string,
): Promise<Uint8Array> {
  const cases: object[] = []
  for (const name of names) {
    const [path, url] = [join(kept, name), `${base}/${name}/data.yaml`]
    let yaml = (await readFile(path, 'utf8').catch(ifMissing)) ?? ''
    if (!WHOLE_CASE.test(yaml)) {
      yaml = new TextDecoder().decode(await fetcher.get(url))
      if (!WHOLE_CASE.test(yaml)) throw new Error(`${url} is no test case`)
      await (await new Outputs().claim(path, OWN_FILE))(yaml)
    }
    cases.push(kzgCaseAsCall(name, yaml))
  }
  // Also if the result proves wrong, since the hash cannot tell which case is to blame.
  await rm(kept, { recursive: true, force: true })
  return new TextEncoder().encode(JSON.stringify(cases, null, 2))
}

/** Five scalars are all we need of the YAML, and the pinned hash of the result catches any misreading. */
function kzgCaseAsCall(name: string, yaml: string): object {
  const value = (key: string): string => new RegExp(`\\b${key}:\\s*'?(?:0x)?(\\w*)`).exec(yaml)?.[1] ?? ''
  const commitment = value('commitment')
  const versionedHash = `01${sha256Hex(Buffer.from(commitment, 'hex')).slice(2)}`
  const input = versionedHash + value('z') + value('y') + commitment + value('proof')
  const call = { Name: name, Address: '0x0a', Input: input }
  if (value('output') === 'true') return { ...call, Expected: KZG_OUTPUT, Gas: 50_000 }
  return { ...call, ExpectedError: value('output') === 'false' ? 'invalid-proof' : 'malformed input' }
}
