import { findCalls } from '../expressions/find-calls.ts'
import { tokenizeJavaScript } from '../expressions/tokenize-javascript.ts'
import type { Use } from '../use.ts'

export function scanServerCode(text: string, file: string): Use[] {
  // In plain TypeScript, `<Type>value` is a cast.
  const jsx = !/\.[cm]?ts$/i.test(file)
  return findCalls(tokenizeJavaScript(text, { jsx }), 'root')
}
