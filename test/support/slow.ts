import { describe, it } from 'vitest'

/** The options of a test or suite that `npm run test:slow` runs and `npm test` leaves out. */
export const SLOW = { tags: ['slow'] }

/** Like `describe.each`, for costly repeats: all rows but the first are slow. */
export const describeMatrix = (rows) => matrix(describe, rows)

/** Like `it.each`, for costly repeats: all rows but the first are slow. */
export const itMatrix = (rows) => matrix(it, rows)

function matrix(define, [first, ...others]) {
  return (title, ...rest) => {
    const [body, options] = rest.reverse()
    define.each([first])(title, { ...options }, body)
    define.each(others)(title, { ...options, ...SLOW }, body)
  }
}
