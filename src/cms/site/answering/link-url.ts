import { toText } from '../../../languages/php/index.ts'
import { treeFrom } from '../../../languages/typoscript/index.ts'
import { createRenderer } from '../renderer/index.ts'
import type { Visit } from '../request/index.ts'

/** Where a link in `config.yaml` leads, such as `t3://page?uid=4`. A page without a translation gives its original. */
export async function urlOfLink(link: unknown, visit: Visit): Promise<URL | undefined> {
  const cObj = createRenderer(visit, {}, '')
  const typolink = { parameter: toText(link), returnLast: 'url' }
  const url =
    (await cObj.stdWrap('', treeFrom({ 'typolink.': typolink }))) ||
    (await cObj.stdWrap('', treeFrom({ 'typolink.': { ...typolink, language: '0' } })))
  return url !== '' && URL.canParse(url, visit.url.href) ? new URL(url, visit.url) : undefined
}
