import { UsageError } from '../../base/errors/index.ts'
import { escapeCssValue, escapeJavaScriptValue } from '../../base/html/index.ts'
import { ScriptJson } from './script-json.ts'

/** Writes a value into the code of a block. */
export type EscapeValue = (value: unknown) => string

/** The body of a block form. Called with the escaping of its language, it gives the code. */
export type Block = (escapeValue: EscapeValue) => unknown

/** The helpers that have a block form. */
export type BlockName = 'inlineCss' | 'inlineScript'

/** The element that may wrap each kind of block, and how values are written into it. */
export const BLOCKS: Readonly<Record<BlockName, { element: string; escapeValue: EscapeValue }>> = {
  inlineCss: { element: 'style', escapeValue: escapeCssValue },
  inlineScript: {
    element: 'script',
    escapeValue: (value) => (value instanceof ScriptJson ? value.toString() : escapeJavaScriptValue(value)),
  },
}

export function isBlockName(name: unknown): name is BlockName {
  return name === 'inlineCss' || name === 'inlineScript'
}

/** The code that an inline helper was given, as text or as a block. */
export function readInlineCode(helper: BlockName, given: unknown): string {
  const { element, escapeValue } = BLOCKS[helper]
  const code: unknown = typeof given === 'function' ? given(escapeValue) : given
  if (typeof code !== 'string' && !(code instanceof String || code instanceof ScriptJson)) {
    const message =
      `asset.${helper}() needs its code as a string, but got ${code === null ? 'null' : typeof code}. ` +
      'A block must be synchronous, and works only after registerEjs(), registerEta() or the like.'
    throw new UsageError(4001, message, { helper })
  }
  return typeof given === 'function' ? unwrap(String(code).trim(), element, helper) : String(code)
}

/** Editors highlight a block's code only inside its element, so one around the whole block is dropped. */
function unwrap(code: string, element: string, helper: BlockName): string {
  if (!code.startsWith(`<${element}`)) return code
  const [start, end] = [`<${element}>`, `</${element}>`]
  if (!code.startsWith(start) || code.indexOf(end) !== code.length - end.length) {
    const message =
      `The block of asset.${helper} may be wrapped in one plain ${start}…${end} and nothing else. ` +
      'Give attributes as options, and use a block for each element.'
    throw new UsageError(4002, message, { helper })
  }
  return code.slice(start.length, -end.length).trim()
}
