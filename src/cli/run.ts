import { inspect } from 'node:util'
import { didYouMean, messageOf } from '../base/errors/index.ts'
import { ownVersion } from '../pipeline/index.ts'
import { CommandLineError, type Terminal } from './command.ts'
import { helpFor, overview } from './help.ts'
import { parseArguments } from './parse-arguments.ts'
import { COMMANDS } from './registry.ts'

const HELP_FLAGS = ['--help', '-h']

/** Runs a command line and gives the exit code: 0 for success, 1 for a failure, 2 for a wrong call. */
export async function run(args: readonly string[], terminal: Terminal): Promise<number> {
  const [name = '', ...rest] = args[0] === 'help' ? [...args.slice(1), '--help'] : args
  const command = COMMANDS.get(name)
  const show = (text: string): 0 => {
    terminal.stdout.write(text)
    return 0
  }
  try {
    if (name === '--version' || name === '-v') return show(`${ownVersion()}\n`)
    if (args.length === 0 || name === 'help' || HELP_FLAGS.includes(name)) return show(overview())
    if (command === undefined) throw unknownCommand(name)
    if (asksForHelp(rest)) return show(helpFor(name, command))
    const invocation = { ...terminal, ...parseArguments(rest, command) }
    return await (await command.load()).run(invocation)
  } catch (error) {
    terminal.stderr.write(
      `pagewright: ${terminal.env.PAGEWRIGHT_DEBUG ? inspect(error) : messageOf(error)}\n`,
    )
    if (!(error instanceof CommandLineError)) return 1
    terminal.stderr.write(`See "pagewright ${command ? `${name} ` : ''}--help".\n`)
    return 2
  }
}

/** After `--`, everything is an argument. */
function asksForHelp(args: readonly string[]): boolean {
  const first = args.find((arg) => arg === '--' || HELP_FLAGS.includes(arg))
  return first !== undefined && first !== '--'
}

function unknownCommand(name: string): Error {
  const order = name.startsWith('-') ? ' Put the command before its options.' : ''
  const hint = didYouMean(name, [...COMMANDS.keys(), '--help', '--version']) || order
  return new CommandLineError(4606, `There is no command "${name}".${hint}`, { command: name })
}
