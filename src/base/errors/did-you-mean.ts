const LONGEST_COMPARED = 200

/** The sentence ` Did you mean x?` for the known name nearest to `name`, or `''` when none is near. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const nearest = nearestTo(name, known)
  return nearest === undefined ? '' : ` Did you mean ${nearest}?`
}

export function nearestTo(name: string, known: Iterable<string>): string | undefined {
  if (name.length > LONGEST_COMPARED) return undefined
  let nearest: string | undefined
  let shortest = Math.min(3, Math.max(1, Math.floor(name.length / 3))) + 1
  for (const candidate of known) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= shortest) continue
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase())
    if (distance < shortest) [nearest, shortest] = [candidate, distance]
  }
  return nearest
}

/** Swapped neighbours count as one edit: that is the commonest typo. */
function editDistance(a: string, b: string): number {
  const width = b.length + 1
  const table = new Uint16Array((a.length + 1) * width)
  const at = (i: number, j: number): number => table[i * width + j] ?? 0
  for (let i = 0; i <= a.length; i++) {
    for (let j = 0; j <= b.length; j++) {
      let cost = i + j
      if (i > 0 && j > 0) {
        cost = Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, at(i - 1, j - 1) + Number(a[i - 1] !== b[j - 1]))
        const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
        if (swapped) cost = Math.min(cost, at(i - 2, j - 2) + 1)
      }
      table[i * width + j] = cost
    }
  }
  return at(a.length, b.length)
}
