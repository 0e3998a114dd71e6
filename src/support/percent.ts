/** Formats 0.125 as "12.5%". A small fraction is never shown as zero. */
export function percent(fraction: number): string {
  return fraction > 0 && fraction < 0.0005 ? '<0.1%' : `${(100 * fraction).toFixed(1)}%`
}

/** Formats the change between two prices as "+200.0%", or in gas if the first is 0. Equal prices give no text. */
export function priceChange(before: bigint, after: bigint): string {
  if (before === after) return ''
  if (before === 0n) return `+${after}`
  return (after > before ? '+' : '-') + percent(Math.abs(Number(after - before) / Number(before)))
}
