import type { Output } from './command.ts'

const CLEAR_LINE = '\r\x1b[K'

/**
 * Shows how long work is going: on a terminal as one line that changes, in a log as a line every few seconds.
 * Quick work shows nothing.
 */
export async function withProgress<Result>(
  output: Output,
  label: string,
  work: (report: (state: string) => void) => Promise<Result>,
): Promise<Result> {
  const interval = output.isTTY ? 250 : 2000
  const start = Date.now()
  let shownAt = start
  let state = ''
  const show = (): void => {
    if (Date.now() - shownAt < interval) return
    shownAt = Date.now()
    const line = `${label}${state && `: ${state}`} (${Math.round((shownAt - start) / 1000)} s)`
    output.write(output.isTTY ? CLEAR_LINE + line : `${line}\n`)
  }
  const timer = setInterval(show, interval / 2)
  try {
    return await work((latest) => {
      state = latest
      show()
    })
  } finally {
    clearInterval(timer)
    if (output.isTTY && shownAt > start) output.write(CLEAR_LINE)
  }
}
