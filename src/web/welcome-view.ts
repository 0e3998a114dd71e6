import { itemBytes } from '../../precompiles/wire/layout.js'
import { shortAddress } from '../engine/address.js'
import { CATALOGUE, type Precompile } from '../engine/catalogue.js'
import { button, element, row } from './dom.js'

const STEPS: readonly (readonly [situation: string, command: string])[] = [
  ['A Foundry test fails. Paste the output of', 'forge test -vvvv'],
  ['A Hardhat 3 test fails. Paste the output of', 'hardhat test solidity -vvvv'],
  ['A transaction reverted. Paste the output of', 'cast run HASH'],
  ['You have only the bytes. Paste them as hex, or as words such as', '[1, 2], [1, 2]'],
]

function layoutText({ input }: Precompile): string {
  const names = input.parts.map(({ name }) => name).join(', ')
  if (!input.parts.every(({ format }) => format.bytes)) return names
  return `${names} (${itemBytes(input)} bytes${input.item ? ` for each ${input.item}` : ''})`
}

/** Fills the page until there is something to explain. */
export function welcomeView(choose: (precompile: string) => void): HTMLElement[] {
  const steps = STEPS.map(([situation, command]) => element('li', `${situation} `, element('code', command)))
  const rows = CATALOGUE.map((precompile) =>
    row([
      button(`${shortAddress(precompile.address)} ${precompile.name}`, () => choose(precompile.name)),
      layoutText(precompile),
    ]),
  )
  return [
    element('section.card', element('h2', 'Where to start'), element('ol.steps', ...steps)),
    element(
      'section.card',
      element('h2', 'What each precompile takes'),
      element('table.layouts', element('tbody', ...rows)),
    ),
  ]
}
