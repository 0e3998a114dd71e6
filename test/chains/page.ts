import { hostAddressText, rulesOf, startOf } from '../../src/cli/chains/command.js'
import { changesRules, isDated } from '../../src/engine/chains/chain.js'
import { newestFork } from '../../src/engine/chains/choose.js'

/** A chain's section of docs/chains.md. */
export function section(chain) {
  const { name, id, aliases, forks, hostAddresses, sources, knownUntil } = chain
  const matters = (fork) => isDated(fork) || changesRules(fork)
  const rows = forks
    .filter(matters)
    .map((fork) => `| \`${fork.name}\` | ${startOf(fork)} | ${rulesOf(fork)} |`)
  return [
    `### ${name} (${id})`,
    '',
    `Also ${aliases.join(', ')}. The default is \`${newestFork(chain).name}\`. Known until ${knownUntil}, from: ${sources.join('; ')}.`,
    ...(hostAddresses ? [`The host supplies ${hostAddresses.map(hostAddressText).join(', ')}.`] : []),
    '',
    '| Fork | Begins | Precompiles |',
    '|---|---|---|',
    ...rows,
    '',
  ].join('\n')
}
