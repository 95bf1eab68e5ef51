import type { PageRenderer } from '../../../page-renderer/index.ts'
import { componentSources, type SourceRequest } from '../../../pipeline/index.ts'

/** Registers the stylesheet and the script that stand beside a component's template. */
export class ComponentAssets {
  /** Each page asks the resolver once for a component, and so sees a new file or a new build. */
  readonly #byPage = new WeakMap<PageRenderer, Map<string, readonly SourceRequest[]>>()

  addTo(page: PageRenderer, file: string): void {
    const { assets } = page
    // The app may have put another source under the identifier, and that one stays.
    for (const { kind, source, declaredIn } of this.#sourcesOf(page, file)) {
      if (kind === 'style' && !assets.hasStyleSheet(source)) {
        assets.addStyleSheet(source, source, undefined, { declaredIn })
      } else if (kind === 'script' && !assets.hasJavaScript(source)) {
        assets.addJavaScript(source, source, undefined, { declaredIn })
      }
    }
  }

  #sourcesOf(page: PageRenderer, file: string): readonly SourceRequest[] {
    let byFile = this.#byPage.get(page)
    if (byFile === undefined) {
      byFile = new Map()
      this.#byPage.set(page, byFile)
    }
    let sources = byFile.get(file)
    if (sources === undefined) {
      sources = componentSources(page.sourceOf(file), (request) => page.environment.resolver.has(request))
      byFile.set(file, sources)
    }
    return sources
  }
}
