import { byId } from './dom.js'

// An input and its settings in the URL's fragment, which a browser never sends to a server.

/** The chain comes before the fork, whose list depends on it. */
const PARAMETERS = ['chain', 'fork', 'precompile', 'gas', 'signer', 'input']
const MAX_CHARACTERS = 32_000

const fieldOf = (name: string): HTMLInputElement | HTMLSelectElement => byId(name === 'input' ? 'text' : name)

export function writeFragment(hasInput: boolean): void {
  const values = PARAMETERS.map((name) => [name, fieldOf(name).value.trim()])
  const text = String(new URLSearchParams(values.filter(([, value]) => value)))
  // A sandboxed frame may not change its address.
  if (location.protocol === 'about:') return
  history.replaceState(
    null,
    '',
    `${location.href.split('#')[0]}${hasInput && text.length <= MAX_CHARACTERS ? `#${text}` : ''}`,
  )
}

/** Fills the form, and returns whether the fragment has an input. It throws for a choice that the form lacks. */
export function readFragment(onChain: () => void): boolean {
  const parameters = new URLSearchParams(location.hash.slice(1))
  if (!parameters.has('input')) return false
  for (const name of PARAMETERS) {
    const field = fieldOf(name)
    const value = parameters.get(name) ?? (name === 'chain' || name === 'fork' ? field.value : '')
    if ('options' in field && ![...field.options].some((option) => option.value === value))
      throw new Error(`the link names the ${name} ${JSON.stringify(value)}, which this page does not know`)
    field.value = value
    if (name === 'chain') onChain()
  }
  return true
}
