import { onTestFinished, vi } from 'vitest'

/** Puts the clock forward until the test ends. Files that are written still get the real time. */
export function passDays(days) {
  onTestFinished(() => vi.useRealTimers())
  vi.setSystemTime(Date.now() + days * 24 * 60 * 60 * 1000)
}
