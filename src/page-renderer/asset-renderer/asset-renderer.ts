import type { Asset, AssetCollector } from '../../asset-collector/index.ts'
import type { PageEnvironment } from '../page-environment.ts'
import { BeforeJavaScriptsRenderingEvent, BeforeStylesheetsRenderingEvent } from './rendering-events.ts'

const HEAD_EVENTS = [
  { type: BeforeStylesheetsRenderingEvent, inline: false, priority: true },
  { type: BeforeStylesheetsRenderingEvent, inline: false, priority: false },
  { type: BeforeStylesheetsRenderingEvent, inline: true, priority: true },
  { type: BeforeStylesheetsRenderingEvent, inline: true, priority: false },
  { type: BeforeJavaScriptsRenderingEvent, inline: false, priority: true },
  { type: BeforeJavaScriptsRenderingEvent, inline: true, priority: true },
]

const FOOTER_EVENTS = [
  { type: BeforeJavaScriptsRenderingEvent, inline: false, priority: false },
  { type: BeforeJavaScriptsRenderingEvent, inline: true, priority: false },
]

/** Turns what a page was told into markup: fires the events, resolves the sources and writes the tags. */
export class AssetRenderer {
  readonly #environment: PageEnvironment

  constructor(environment: PageEnvironment) {
    this.#environment = environment
  }

  /** A page that is not streamed fires both parts before any tag is written, so a listener can add to any group. */
  dispatchEvents(collector: AssetCollector, part: 'head' | 'footer'): void {
    for (const { type, inline, priority } of part === 'head' ? HEAD_EVENTS : FOOTER_EVENTS) {
      for (const dispatcher of this.#environment.dispatchers) {
        if (dispatcher.hasListeners(type)) dispatcher.dispatch(new type(collector, inline, priority))
      }
    }
  }

  /** Gets the tags of each asset on their way into the page. Override it to change them. */
  renderAsset(_asset: Asset, tags: string): string {
    return tags
  }
}
