/** The most decimals that JavaScript prints. */
export const MAX_DECIMALS = 100

/** A finite number without its sign, with so many decimals and never an exponent. An exact half goes to the even digit. */
export function toFixed(value: number, decimals: number): string {
  const size = Math.abs(value)
  if (size >= 1e21) return `${BigInt(size)}${(0).toFixed(decimals).slice(1)}`
  const exact = size.toFixed(MAX_DECIMALS)
  const end = exact.indexOf('.') + 1 + decimals
  const cut = exact.slice(0, decimals === 0 ? end - 1 : end)
  const isHalfAboveEven = /^50*$/.test(exact.slice(end)) && /[02468]$/.test(cut)
  return isHalfAboveEven ? cut : size.toFixed(decimals)
}
