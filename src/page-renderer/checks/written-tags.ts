import type { Asset } from '../../asset-collector/index.ts'
import type { SourceResolver } from '../../pipeline/index.ts'
import type { PageProperties } from '../declarations/page-content.ts'
import { readAttribute, readToken, type Token } from '../document/index.ts'
import type { Arrangement } from '../markup/arrange-assets.ts'
import { sourceRequest } from '../tags/source-request.ts'

/**
 * A library, or a stylesheet with `priority`, is meant to come first. Without `asset.place()` it lands behind the app's
 * own tags, which is what happens to the first tag that somebody moves over.
 */
export function findMisplaced(
  placed: Arrangement,
  html: string,
  resolver: SourceResolver,
  { cssPlace, scriptsPlace }: PageProperties,
): string[] {
  const isLibrary = (asset: Asset): boolean => {
    const request =
      asset.type === 'styleSheet' || asset.type === 'javaScript' ? sourceRequest(asset) : undefined
    return request !== undefined && !resolver.has(request)
  }
  const style = cssPlace
    ? undefined
    : placed.styleFiles.find((asset) => asset.options.priority || isLibrary(asset))
  const script = scriptsPlace
    ? undefined
    : placed.footer.find((it) => it.type === 'javaScript' && isLibrary(it))
  return [style && adviceFor(style, 'css', html), script && adviceFor(script, 'scripts', html)].flatMap(
    (advice) => advice ?? [],
  )
}

function adviceFor({ source }: Asset, place: 'css' | 'scripts', html: string): string | undefined {
  for (let token = readToken(html, 0); token !== undefined; token = readToken(html, token.end)) {
    const url = place === 'css' ? styleSheetOf(html, token) : scriptOf(html, token)
    if (url === undefined || !/^\/(?!\/)/.test(url)) continue
    return (
      `"${source}" comes after ${url}, whose tag is written by hand. ` +
      `Print asset.place('${place}') where Pagewright's tags belong: above that tag, or below it if this order is right.`
    )
  }
  return undefined
}

function styleSheetOf(html: string, tag: Token): string | undefined {
  const isStyleSheet = tag.name === 'link' && readAttribute(html, tag, 'rel')?.value === 'stylesheet'
  return isStyleSheet ? readAttribute(html, tag, 'href')?.value : undefined
}

function scriptOf(html: string, tag: Token): string | undefined {
  const runsInBody = tag.name === 'script' && tag.start > html.indexOf('</head>')
  const waits = (): boolean =>
    readAttribute(html, tag, 'defer') !== undefined || readAttribute(html, tag, 'type')?.value === 'module'
  return runsInBody && !waits() ? readAttribute(html, tag, 'src')?.value : undefined
}
