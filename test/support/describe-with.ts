import { describe } from 'vitest'

/** A suite that needs a program from outside npm. Without it the suite is skipped loudly, or fails under NO_SKIPS. */
export function describeWith(program, isInstalled, name, ...optionsAndSuite) {
  if (!isInstalled) {
    const message = `"${name}" needs ${program}.`
    if (process.env.NO_SKIPS) throw new Error(message)
    process.stderr.write(`\n*** SKIPPED: ${message} ***\n\n`)
  }
  describe.skipIf(!isInstalled)(name, ...optionsAndSuite)
}
