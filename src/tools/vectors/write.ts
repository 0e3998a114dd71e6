import { bytesToHex } from '@noble/hashes/utils.js'
import { addressKey, shortAddress } from '../../engine/address.js'
import { buildEngine } from '../../engine/engine.js'
import type { VectorCase } from './read.js'

/** geth reads gas as a JSON number, and so does `readVectors` for any number of digits. */
const QUOTED_GAS = /("Gas(?:Limit)?"):"(\d+)"/g

function expectedFields(vector: VectorCase): object {
  const { expected, chain, fork, address, input, gasLimit } = vector
  if (!expected.ok) return { ExpectedError: expected.wording }
  const { output } = expected.anyOutput
    ? buildEngine({ chain, fork }).call(address, input, gasLimit)
    : expected
  return { Gas: expected.gas?.toString(), Expected: bytesToHex(output) }
}

/** Returns a case as one line of JSON that needs no file name. Its hex has no 0x, which geth would misread. */
export function caseJson(vector: VectorCase): string {
  const { name, address, chain, fork, gasLimit, input } = vector
  const fields = {
    Name: name,
    Address: shortAddress(addressKey(address)),
    Chain: typeof chain === 'object' ? chain.name : chain,
    Fork: fork,
    GasLimit: gasLimit.toString(),
    ...expectedFields(vector),
    Input: bytesToHex(input),
  }
  return JSON.stringify(fields).replace(QUOTED_GAS, '$1:$2')
}
