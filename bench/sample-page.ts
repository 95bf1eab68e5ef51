import type { AssetCollector } from 'pagewright'
import { temporaryProject } from './temporary-project.ts'

export interface Component {
  readonly name: string
  readonly css: string
  readonly js: string
}

export interface SamplePage {
  readonly root: string
  readonly html: string
  readonly components: readonly Component[]
  readonly uses: readonly Component[]
}

/** At scale 1: 50 KB of HTML with 100 uses of 20 components, each with a stylesheet and a script on disk. */
export function samplePage(scale = 1): SamplePage {
  const components = Array.from({ length: 20 * scale }, (_, n) => ({
    name: `part${n}`,
    css: `components/part${n}.css`,
    js: `components/part${n}.js`,
  }))
  const uses = Array.from({ length: 5 }, () => components).flat()
  const root = temporaryProject(
    components.flatMap(({ name, css, js }) => [
      [css, `.${name} { display: grid }`] as const,
      [js, `document.querySelector('.${name}')?.classList.add('ready')`] as const,
    ]),
  )
  const head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Shop</title>'
  const html = `<!doctype html>\n<html lang="en">\n<head>${head}</head>\n<body>\n${uses.map(markup).join('\n')}\n</body>\n</html>\n`
  return { root, html, components, uses }
}

export function markup({ name }: Component, n: number | string): string {
  const text = 'Fired twice and glazed by hand, in very small batches. '.repeat(5)
  return `<article class="${name}" data-id="${n}"><a href="/products/${n}"><img src="/images/${n}.jpg" alt="Bowl ${n}"></a><h2>Bowl ${n}</h2><p>${text}</p><ul><li>Sand</li><li>Moss</li><li>Slate</li></ul><button type="button">Add to basket</button></article>`
}

export function registerUses(assets: AssetCollector, uses: readonly Component[]): void {
  for (const { name, css, js } of uses)
    assets.addStyleSheet(name, css).addJavaScript(name, js, { defer: true })
}

/** The floor: no order, no escaping, no built files, and the first `</head>` taken on trust. */
export function spliceByHand(html: string, uses: readonly Component[], nonce?: string): string {
  const styles = new Map<string, string>()
  const scripts = new Map<string, string>()
  for (const { name, css, js } of uses) {
    styles.set(name, css)
    scripts.set(name, js)
  }
  const more = nonce === undefined ? '' : ` nonce="${nonce}"`
  let head = ''
  let footer = ''
  for (const href of styles.values()) head += `<link rel="stylesheet" href="${href}"${more}>`
  for (const src of scripts.values()) footer += `<script src="${src}" defer${more}></script>`
  const [first, second] = [html.indexOf('</head>'), html.lastIndexOf('</body>')]
  return html.slice(0, first) + head + html.slice(first, second) + footer + html.slice(second)
}
