import type { Asset, AssetCollector } from '../../asset-collector/index.ts'
import type { PageEnvironment } from '../page-environment.ts'
import { dispatchRenderingEvents } from './rendering-events.ts'

/** Turns what a page was told into markup: fires the events, resolves the sources and writes the tags. */
export class AssetRenderer {
  readonly #environment: PageEnvironment

  constructor(environment: PageEnvironment) {
    this.#environment = environment
  }

  /** A page that is not streamed fires both parts before any tag is written, so a listener can add to any group. */
  dispatchEvents(collector: AssetCollector, part: 'head' | 'footer'): void {
    dispatchRenderingEvents(this.#environment.dispatchers, collector, part)
  }

  /** Gets the tags of each asset on their way into the page. Override it to change them. */
  renderAsset(_asset: Asset, tags: string): string {
    return tags
  }
}
