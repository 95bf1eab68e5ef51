import { parseArgs } from 'node:util'
import { didYouMean } from '../base/errors/index.ts'
import { type Command, CommandLineError, type Invocation } from './command.ts'

/** Parses leniently and checks by itself, because Node's own messages suggest nothing. */
export function parseArguments(args: string[], command: Command): Pick<Invocation, 'positionals' | 'flags'> {
  const types = Object.entries(command.flags).map(([name, { value }]) => [
    name,
    { type: value ? 'string' : 'boolean' },
  ])
  const { tokens, positionals } = parseArgs({
    args,
    options: Object.fromEntries(types),
    strict: false,
    tokens: true,
  })
  const flags: Record<string, string[]> = {}
  for (const token of tokens) {
    if (token.kind !== 'option') continue
    const { name, rawName, value, inlineValue } = token
    const flag = Object.hasOwn(command.flags, name) ? command.flags[name] : undefined
    if (flag === undefined) {
      const hint = didYouMean(
        rawName,
        [...Object.keys(command.flags), 'help'].map((known) => `--${known}`),
      )
      throw new CommandLineError(4600, `There is no option ${rawName}.${hint}`, { option: name })
    }
    if (flag.value && (!value || (!inlineValue && value.startsWith('--')))) {
      throw new CommandLineError(4601, `${rawName} needs a value: ${rawName} <${flag.value}>.`, {
        option: name,
      })
    }
    if (!flag.value && inlineValue)
      throw new CommandLineError(4602, `${rawName} takes no value.`, { option: name })
    if (flags[name] && !flag.repeats)
      throw new CommandLineError(4603, `Give ${rawName} only once.`, { option: name })
    flags[name] = [...(flags[name] ?? []), value ?? '']
  }
  const extra = positionals[command.maxPositionals]
  if (extra !== undefined) throw new CommandLineError(4604, `The argument "${extra}" is one too many.`, {})
  return { positionals, flags }
}

/** Gives `word` if it is one of the choices. `what` names it in the error. */
export function choose<Choice extends string>(
  what: string,
  word: string | undefined,
  choices: readonly Choice[],
): Choice {
  const choice = choices.find((known) => known === word)
  if (choice !== undefined) return choice
  const problem = word === undefined ? `The ${what} is missing.` : `There is no ${what} "${word}".`
  const hint = didYouMean(word ?? '', choices) || ` Choose from: ${choices.join(', ')}.`
  throw new CommandLineError(4605, problem + hint, { choices })
}
