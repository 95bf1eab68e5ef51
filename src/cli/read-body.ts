import { readFile } from 'node:fs/promises'
import { dirname, resolve } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { isObject } from '../base/configuration/index.ts'
import { messageOf, UsageError } from '../base/errors/index.ts'
import { decodeText, parseYaml } from '../base/text/index.ts'
import { CommandLineError, type Invocation } from './command.ts'

/** The records of `--data`, `--file` or standard input, or undefined if there are none. */
export async function readBody(invocation: Invocation): Promise<unknown> {
  const [origin, text] = await readText(invocation)
  if (text.trim() === '') return undefined
  if (!/\.ya?ml$/i.test(origin)) return parseJson(origin, text)
  return parseYaml(
    text,
    (line, problem) => new UsageError(4633, `${origin}:${line}: ${problem}`, { origin, line }),
  ).value
}

/** Puts the file that a `sys_file` names with `filePath` into its `fileData`. The path starts beside `--file`. */
export async function attachFiles(body: unknown, { positionals, flags, cwd }: Invocation): Promise<void> {
  const [, table, remoteId] = positionals
  const data = isObject(body) && isObject(body.data) ? body.data : {}
  const files = table === undefined ? data.sys_file : table === 'sys_file' && data
  if (!isObject(files)) return
  const folder = resolve(cwd, dirname(flags.file?.[0] ?? '-'))
  for (const file of remoteId === undefined ? Object.values(files) : [files]) {
    if (!isObject(file) || typeof file.filePath !== 'string') continue
    Object.assign(file, { fileData: (await readBytes(folder, file.filePath)).toString('base64') })
    Reflect.deleteProperty(file, 'filePath')
  }
}

function parseJson(origin: string, text: string): unknown {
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
  if (file && file !== '-') return [file, decodeText(await readBytes(cwd, file))]
  // Nobody means to type JSON unless they have asked to.
  return ['Standard input', stdin.isTTY && !file ? '' : decodeText(await buffer(stdin))]
}

function readBytes(folder: string, file: string): Promise<Buffer> {
  return readFile(resolve(folder, file)).catch((cause) => {
    throw new UsageError(4632, `${file} cannot be read: ${messageOf(cause)}`, { file }, { cause })
  })
}
