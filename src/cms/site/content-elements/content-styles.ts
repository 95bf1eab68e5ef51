import { childrenOf, keysOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, DataProcessor } from '../contract/index.ts'
import { publicUrlOf } from '../files/index.ts'

const PLAIN_DECLARATION = /^--[\w-]+:[\w\s#%.,()/-]*$/

/**
 * Gives the page the stylesheet in `file`, before the site's own, and the custom `properties` that it reads. The file
 * is served as it is, because a build that was made ahead of time does not know it.
 */
export const contentStyles: DataProcessor = {
  process(cObj, _contentObjectConfiguration, conf, data) {
    const file = valueOf(conf, 'file') ?? ''
    const url = cObj.request.local(`content.styles.${file}`, () =>
      publicUrlOf(cObj.request, file, { cacheBusting: true }),
    )
    if (url === undefined) {
      cObj.warn(
        `The stylesheet "${file}" is not in a storage or in an extension's Resources/Public.`,
        conf,
        'file',
      )
      return data
    }
    cObj.page.assets
      .addStyleSheet('content-elements', url, {}, { external: true, priority: true })
      .addInlineStyleSheet(
        'content-elements',
        rootRule(cObj, childrenOf(conf, 'properties')),
        {},
        { priority: true },
      )
    return data
  },
}

function rootRule(cObj: ContentObjectRenderer, properties: Config): string {
  const declarations = keysOf(properties).flatMap((name) => {
    const declaration = `${name}:${valueOf(properties, name) ?? ''}`
    if (PLAIN_DECLARATION.test(declaration)) return declaration
    cObj.warn(`"${declaration}" is left out of the styles. Give it a length or a colour.`, properties, name)
    return []
  })
  return `:where(:root){${declarations.join(';')}}`
}
