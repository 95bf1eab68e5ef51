import { childrenOf, numericKeysOf } from '../../../languages/typoscript/index.ts'
import type { PageRenderer } from '../../../page-renderer/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'

/** A property of PAGE whose content objects print outside the body. */
interface Slot {
  readonly separator: string
  add(page: PageRenderer, text: string): void
}

const SLOTS: Readonly<Record<string, Slot>> = {
  cssInline: { separator: '', add: (page, css) => page.addCssInlineBlock('page.cssInline', css) },
  jsInline: { separator: '\n', add: (page, code) => page.addJsInlineCode('page.jsInline', code) },
  jsFooterInline: {
    separator: '\n',
    add: (page, code) => page.addJsFooterInlineCode('page.jsFooterInline', code),
  },
  headerData: { separator: '', add: (page, html) => page.addHeaderData(html) },
  footerData: { separator: '', add: (page, html) => page.addFooterData(html) },
}

/** The text of each slot that has any. It may hold holes, so it reaches the page only through `addSlot`. */
export async function renderSlots(
  pageConf: Config,
  cObj: ContentObjectRenderer,
): Promise<Record<string, string>> {
  const texts: Record<string, string> = {}
  for (const [name, { separator }] of Object.entries(SLOTS)) {
    const conf = childrenOf(pageConf, name)
    const pieces = []
    for (const key of numericKeysOf(conf)) pieces.push(await cObj.renderKey(conf, key))
    const text = pieces.filter((piece) => piece !== '').join(separator)
    if (text !== '') texts[name] = text
  }
  return texts
}

/** Gives a slot's finished text to the page. */
export function addSlot(page: PageRenderer, name: string, text: string): void {
  if (text !== '') SLOTS[name]?.add(page, text)
}
