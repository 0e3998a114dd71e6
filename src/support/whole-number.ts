/** Digits with an empty fraction, as spreadsheets write them, or in groups of three. "3.000" could be either. */
const DECIMAL = /^(\d+|\d{1,3}(?:[,_'’\s]\d{3})+)(?:\.00?)?$/
/** A spreadsheet's "3.75E+02", or "3,75E+02" in a locale with a decimal comma. */
const SCIENTIFIC = /^(\d)(?:[.,](\d+))?e\+?(\d{1,2})$/i
const MAX_CHARACTERS = 100

/** Reads decimal, 0x or scientific notation. Returns undefined unless the text is exactly one integer, 0 or more. */
export function parseWholeNumber(given: string): bigint | undefined {
  if (given.length > MAX_CHARACTERS) return undefined
  const text = given.trim()
  if (/^0x[\da-f]+$/i.test(text)) return BigInt(text)
  const digits = DECIMAL.exec(text)?.[1]
  if (digits) return BigInt(digits.replace(/\D/g, ''))
  const [, first, fraction = '', exponent] = SCIENTIFIC.exec(text) ?? []
  if (!first) return undefined
  const [scaled, divisor] = [
    BigInt(first + fraction) * 10n ** BigInt(exponent),
    10n ** BigInt(fraction.length),
  ]
  return scaled % divisor === 0n ? scaled / divisor : undefined
}
