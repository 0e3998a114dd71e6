/** EIP-2537's price for an MSM. The discounts are in thousandths, start at one item, and the last holds beyond. */
export function discountedGas(items: number, perItem: bigint, discounts: readonly number[]): bigint {
  if (items === 0) return 0n
  return (BigInt(items) * perItem * BigInt(discounts[Math.min(items, discounts.length) - 1])) / 1000n
}
