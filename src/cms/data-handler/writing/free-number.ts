/** Up to here every number is tried, so that small sets get the lowest free one. */
const TRIED_IN_TURN = 10

/** A free number above `taken` that follows a taken one, found in logarithmically many tries. */
export async function freeNumberAfter(
  taken: number,
  isTaken: (number: number) => Promise<boolean>,
): Promise<number> {
  let low = taken
  let high = taken + 1
  while (await isTaken(high)) {
    low = high
    high += high - taken < TRIED_IN_TURN ? 1 : high - taken
  }
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2)
    if (await isTaken(middle)) low = middle
    else high = middle
  }
  return high
}
