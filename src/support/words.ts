/** "1 byte", "2 bytes" */
export function counted(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`
}

/** Names are compared without letter case and punctuation. */
export function fold(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, '')
}

export function goesBy(
  named: { readonly name: string; readonly aliases?: readonly string[] },
  name: string,
): boolean {
  // A name without Latin letters folds to nothing.
  const wanted = fold(name)
  return [named.name, ...(named.aliases ?? [])].some((known) =>
    wanted ? fold(known) === wanted : known === name,
  )
}

/** 1,234,567 in every locale. */
export function grouped(value: number | bigint): string {
  return value.toString().replace(/\B(?=(?:\d{3})+$)/g, ',')
}

/** "a", "a and b", "a, b and c" */
export function listed(items: readonly string[], conjunction = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`
}

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn one text into the other. */
function editDistance(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, j) => j)]
  for (let i = 1; i <= from.length; i++) {
    const [row, above] = [[i], rows[i - 1]]
    for (let j = 1; j <= to.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + Number(from[i - 1] !== to[j - 1]))
      if (i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1])
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1)
    }
    rows.push(row)
  }
  return rows[from.length][to.length]
}

const MAX_SUGGESTIONS = 3
const MAX_NAME_LENGTH = 50
/** A part of a name is nearer to it than two slips, and further than one. */
const PART_DISTANCE = 1.5

/**
 * For the end of an error: "; did you mean x?", or nothing if no name is near. A name is near if a third of it or
 * less differs, or else if it holds all that was given. Each is near by its aliases too.
 */
export function suggestion(
  given: string,
  known: readonly { readonly name: string; readonly aliases?: readonly string[] }[],
  maxShareDiffering = 1 / 3,
): string {
  const wanted = fold(given.slice(0, MAX_NAME_LENGTH))
  function distance(spelling: string): number {
    const edits = editDistance(wanted, spelling)
    const asPart = wanted.length > 2 && spelling.includes(wanted) ? PART_DISTANCE : Number.POSITIVE_INFINITY
    return edits / spelling.length <= maxShareDiffering ? Math.min(edits, asPart) : asPart
  }
  const distances = known.map(({ name, aliases = [] }) =>
    Math.min(...[name, ...aliases].map(fold).map(distance)),
  )
  const least = Math.min(...distances)
  const nearest = new Set(known.filter((_, i) => distances[i] === least).map(({ name }) => name))
  if (!wanted || !Number.isFinite(least) || nearest.size > MAX_SUGGESTIONS) return ''
  return `; did you mean ${listed([...nearest], 'or')}?`
}
