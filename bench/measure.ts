const ROUNDS = 15
const ROUND_MS = 60

export type Contestants<Name extends string> = Readonly<Record<Name, () => unknown>>

/** One benchmark. It prints its figures and returns its goals. */
export type Benchmark = () => Promise<readonly Goal[]>

export interface Goal {
  readonly name: string
  readonly measured: number
  readonly atLeast?: number
  readonly atMost?: number
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN
}

/** Microseconds a call, as the median of rounds in which the contestants take turns, so that noise hits all alike. */
export function measure<Name extends string>(contestants: Contestants<Name>): Record<Name, number> {
  const runs = Object.entries<() => unknown>(contestants).map(([name, work]) => ({
    name,
    work,
    times: [] as number[],
  }))
  for (const { work } of runs) timeOf(work, ROUND_MS * 5)
  for (let round = 0; round < ROUNDS; round++) {
    for (const { work, times } of runs) times.push(timeOf(work, ROUND_MS))
  }
  return Object.fromEntries(runs.map(({ name, times }) => [name, median(times)])) as Record<Name, number>
}

function timeOf(work: () => unknown, milliseconds: number): number {
  const start = performance.now()
  let calls = 0
  let elapsed = 0
  for (; elapsed < milliseconds; elapsed = performance.now() - start) {
    work()
    calls++
  }
  return (elapsed * 1000) / calls
}

export function printFigures(title: string, figures: Readonly<Record<string, number>>, unit: string): void {
  console.log(`\n${title}`)
  for (const [name, value] of Object.entries(figures)) {
    console.log(`  ${name.padEnd(44)}${value.toFixed(value < 1000 ? 1 : 0).padStart(10)} ${unit}`)
  }
}
