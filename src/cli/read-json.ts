import { readFile } from 'node:fs/promises'
import { resolve } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { messageOf, UsageError } from '../base/errors/index.ts'
import { decodeText } from '../base/text/index.ts'
import { CommandLineError, type Invocation } from './command.ts'

/** The JSON of `--data`, `--file` or standard input, or undefined if there is none. */
export async function readJson(invocation: Invocation): Promise<unknown> {
  const [origin, text] = await readText(invocation)
  if (text.trim() === '') return undefined
  try {
    return JSON.parse(text)
  } catch (cause) {
    throw new UsageError(4630, `${origin} is not valid JSON: ${messageOf(cause)}`, { origin }, { cause })
  }
}

async function readText({ flags, cwd, stdin }: Invocation): Promise<[origin: string, text: string]> {
  const [data, file] = [flags.data?.[0], flags.file?.[0]]
  if (data && file) throw new CommandLineError(4631, 'Give either --data or --file, not both.', {})
  if (data) return ['--data', data.replace(/^\uFEFF/, '')]
  if (file && file !== '-') {
    const bytes = await readFile(resolve(cwd, file)).catch((cause) => {
      throw new UsageError(4632, `${file} cannot be read: ${messageOf(cause)}`, { file }, { cause })
    })
    return [file, decodeText(bytes)]
  }
  // Nobody means to type JSON unless they have asked to.
  return ['Standard input', stdin.isTTY && !file ? '' : decodeText(await buffer(stdin))]
}
