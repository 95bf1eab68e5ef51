import type { Position } from '../tree.ts'
import type { Import, Statement } from './statement.ts'

/** The tag may not print any file, since an editor can write one. */
const ENDINGS = ['typoscript', 'tsconfig', 'ts', 't3s', 't3c', 'txt']
const ATTRIBUTE = /(\w+)\s*=\s*"((?:\\.|[^"\\])*)"/g

/** `<INCLUDE_TYPOSCRIPT: source="FILE:…">`, the form before `@import`. It is `undefined` without a source. */
export function parseIncludeTag(line: string, position: Position): Statement | undefined {
  const attributes = [...line.matchAll(ATTRIBUTE)].map(([, name = '', value = '']) => [
    name,
    value.replaceAll('\\"', '"'),
  ])
  const {
    source = '',
    extensions,
    condition,
  }: Partial<Record<string, string>> = Object.fromEntries(attributes)
  const target = /^\s*(?:FILE|DIR)\s*:(.+)$/i.exec(source)?.[1]?.trim()
  if (target === undefined) return undefined
  const wanted = extensions?.split(',').map((ending) => ending.trim()) ?? ENDINGS
  const endings = ENDINGS.filter((ending) => wanted.includes(ending)).map((ending) => `.${ending}`)
  const include: Import = { type: 'import', target, reach: { endings, readsSubfolders: true }, position }
  if (!condition) return include
  const expression = condition.trim().replace(/^\[(.*)\]$/, '$1')
  return { type: 'condition', expression, whenTrue: [include], whenFalse: [], position }
}
