import type { DefaultTreeAdapterTypes } from 'parse5'
import { type Attributes, isPresent } from '../../base/html/index.ts'
import { loadParse5 } from '../../pipeline/index.ts'
import { CLASSIC_TYPE } from '../tags/element-writer.ts'

/** The code of a `<script>` that the app wrote by hand. */
export interface WrittenScript {
  readonly code: string
  readonly isClassic: boolean
  /** The line on which the code starts. */
  readonly line: number
}

/** How a script with these attributes runs. Undefined if it does not, as with JSON or a consent tool's type. */
export function formatOf({ type, nomodule }: Attributes): 'classic' | 'module' | undefined {
  if (type === 'module') return 'module'
  return (!type || CLASSIC_TYPE.test(String(type))) && !isPresent(nomodule) ? 'classic' : undefined
}

/** The inline scripts that run when a browser loads this markup. */
export function writtenScriptsIn(html: string): WrittenScript[] {
  if (!/<script/i.test(html)) return []
  const found: WrittenScript[] = []
  const waiting: DefaultTreeAdapterTypes.Node[] = [loadParse5().parse(html, { sourceCodeLocationInfo: true })]
  for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
    if (!('childNodes' in node)) continue
    for (const child of node.childNodes.toReversed()) waiting.push(child)
    const [text] = node.childNodes
    if (node.nodeName !== 'script' || !('attrs' in node) || text === undefined || !('value' in text)) continue
    const attributes = Object.fromEntries(node.attrs.map(({ name, value }) => [name, value]))
    const format = 'src' in attributes ? undefined : formatOf(attributes)
    const line = text.sourceCodeLocation?.startLine ?? 1
    if (format !== undefined) found.push({ code: text.value, isClassic: format === 'classic', line })
  }
  return found
}
