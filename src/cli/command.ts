import { PagewrightError } from '../base/errors/index.ts'

/** The process, as far as a command may touch it. */
export interface Terminal {
  /** Where the command was typed, and so where the paths in its arguments start. `chdir` does not change it. */
  readonly cwd: string
  readonly chdir: (folder: string) => void
  readonly env: Readonly<Record<string, string | undefined>>
  readonly stdin: AsyncIterable<Buffer> & { readonly isTTY?: boolean }
  readonly stdout: Output
  readonly stderr: Output
}

export interface Output {
  readonly isTTY?: boolean
  write(text: string): unknown
}

/** A command line after parsing. Each flag that was given has a list of its values. */
export interface Invocation extends Terminal {
  readonly positionals: readonly string[]
  readonly flags: Readonly<Record<string, readonly string[] | undefined>>
}

export interface Flag {
  /** What help calls the value. A flag without one is a switch. */
  readonly value?: string
  readonly repeats?: boolean
  readonly help: string
}

export interface Command {
  readonly summary: string
  /** The arguments, as help shows them. */
  readonly usage: string
  readonly maxPositionals: number
  readonly flags: Readonly<Record<string, Flag>>
  load(): Promise<{ run(invocation: Invocation): Promise<0 | 1> }>
}

/** The command was called wrongly, which gives exit code 2. */
export class CommandLineError extends PagewrightError {}
