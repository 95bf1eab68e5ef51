import { stripVTControlCharacters } from 'node:util'
import type { ErrorPayload } from 'vite'

type CompileError = Error & Partial<ErrorPayload['err']>

/** The message that makes Vite's client show an error in its overlay. */
export function overlayFor({ message, stack = '', frame = '', id, plugin, loc }: CompileError): ErrorPayload {
  const plain = stripVTControlCharacters
  const calls = stack.split('\n').filter((line) => /^\s*at /.test(line))
  return {
    type: 'error',
    err: { message: plain(message), stack: calls.join('\n'), frame: plain(frame), id, plugin, loc },
  }
}
