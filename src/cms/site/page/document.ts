import { writeAttributes } from '../../../base/html/index.ts'
import { branchOf, childrenOf, keysOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { isRightToLeft } from '../request/index.ts'

/** The document around a page's content. The PageRenderer fills its head later. */
export async function writeDocument(
  content: string,
  pageConf: Config,
  cObj: ContentObjectRenderer,
): Promise<string> {
  const { htmlTag, bodyTag, bodyContent = '' } = cObj.page.getState().properties
  const lines = [
    doctypeOf(cObj.request.config),
    htmlTag ?? (await htmlTagOf(cObj)),
    (await cObj.value(pageConf, 'headTag')) || '<head>',
    '<meta charset="utf-8">',
    '</head>',
    bodyTag ?? (await bodyTagOf(pageConf, cObj)),
    bodyContent + content,
    '</body>',
    '</html>',
  ]
  return lines.filter((line) => line !== '').join('\n')
}

function doctypeOf(config: Config): string {
  const doctype = valueOf(config, 'doctype') ?? ''
  if (doctype === 'none') return ''
  return doctype.startsWith('<') ? doctype : '<!DOCTYPE html>'
}

function htmlTagOf(cObj: ContentObjectRenderer): Promise<string> {
  const { config, language, site } = cObj.request
  const attributes: Record<string, string> = {
    lang: (site.configuration && language.hreflang) || language.locale,
  }
  if (isRightToLeft(language.locale)) attributes.dir = 'rtl'
  const given = childrenOf(childrenOf(config, 'htmlTag'), 'attributes')
  for (const name of keysOf(given)) attributes[name] = valueOf(given, name) ?? ''
  const parameters = valueOf(config, 'htmlTag_setParams') || writeAttributes(attributes).trimStart()
  const tag = parameters === 'none' ? '<html>' : `<html ${parameters}>`
  return cObj.stdWrap(tag, branchOf(config, 'htmlTag_stdWrap'))
}

async function bodyTagOf(pageConf: Config, cObj: ContentObjectRenderer): Promise<string> {
  const tag =
    valueOf(pageConf, 'bodyTag') || (await cObj.renderKey(pageConf, 'bodyTagCObject')).trim() || '<body>'
  const addition = (await cObj.value(pageConf, 'bodyTagAdd')).trim()
  return addition === '' ? tag : tag.replace(/>$/, () => ` ${addition}>`)
}
