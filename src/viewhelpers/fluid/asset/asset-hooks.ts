import type { EngineHooks } from '../../../languages/fluid/index.ts'
import type { PageRenderer } from '../../../page-renderer/index.ts'
import { componentSources, type SourceRequest } from '../../../pipeline/index.ts'

type SourcesByFile = Map<string, readonly SourceRequest[]>

/** What templates add to the page without a tag. An email or a feed has no page, and then nothing is added. */
export function createAssetHooks(): EngineHooks {
  // Each page asks the resolver once for a component, and so sees a new file or a new build.
  const byPage = new WeakMap<PageRenderer, SourcesByFile>()
  return {
    onComponent(file, context) {
      const page = context.findPage()
      if (page === undefined) return
      let known = byPage.get(page)
      if (known === undefined) {
        known = new Map()
        byPage.set(page, known)
      }
      addComponentAssets(page, file, known)
    },
    afterTemplate: {
      HeaderAssets(html, context) {
        if (html.trim() !== '') context.findPage()?.addHeaderData(html.trim())
      },
      FooterAssets(html, context) {
        if (html.trim() !== '') context.findPage()?.addFooterData(html.trim())
      },
    },
  }
}

/** Registers the stylesheet and the script that stand beside a component's template. */
function addComponentAssets(page: PageRenderer, file: string, known: SourcesByFile): void {
  const { assets, environment } = page
  let sources = known.get(file)
  if (sources === undefined) {
    sources = componentSources(page.sourceOf(file), (request) => environment.resolver.has(request))
    known.set(file, sources)
  }
  // The app may have put another source under the identifier, and that one stays.
  for (const { kind, source, declaredIn } of sources) {
    if (kind === 'style' && !assets.hasStyleSheet(source)) {
      assets.addStyleSheet(source, source, undefined, { declaredIn })
    } else if (kind === 'script' && !assets.hasJavaScript(source)) {
      assets.addJavaScript(source, source, undefined, { declaredIn })
    }
  }
}
