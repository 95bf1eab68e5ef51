import { didYouMean } from './did-you-mean.ts'
import { ConfigurationError } from './error-classes.ts'

/** Throws for the first key of `options` that is not in `known`. `owner` says whose options they are. */
export function rejectUnknownOptions(owner: string, options: object, known: readonly string[]): void {
  for (const option of Object.keys(options)) {
    if (known.includes(option)) continue
    const hint = didYouMean(option, known) || ` The options are ${known.join(', ')}.`
    throw new ConfigurationError(1001, `${owner} has no option "${option}".${hint}`, { option, known })
  }
}
