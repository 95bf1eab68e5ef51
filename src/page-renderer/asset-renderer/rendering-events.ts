import type { AssetCollector } from '../../asset-collector/index.ts'
import { type EventDispatcher, StoppableEvent } from '../../events/index.ts'

/** Fired for each group of the collector's assets before any tag is written. Listen to this class to hear all eight. */
export abstract class BeforeAssetsRenderingEvent extends StoppableEvent {
  readonly #collector: AssetCollector
  readonly #inline: boolean
  readonly #priority: boolean

  constructor(collector: AssetCollector, inline: boolean, priority: boolean) {
    super()
    this.#collector = collector
    this.#inline = inline
    this.#priority = priority
  }

  /** Whatever a listener changes here is rendered, in any group. */
  getAssetCollector(): AssetCollector {
    return this.#collector
  }

  isInline(): boolean {
    return this.#inline
  }

  isPriority(): boolean {
    return this.#priority
  }
}

/** Fires four times a page, first of all: files with priority, files, inline with priority, inline. */
export class BeforeStylesheetsRenderingEvent extends BeforeAssetsRenderingEvent {}

/**
 * Fires four times a page, after the stylesheets: files with priority, inline with priority, files, inline.
 *
 * @example
 * pw.events.on(BeforeJavaScriptsRenderingEvent, (event) => {
 *   if (event.isPriority() && !event.isInline()) event.getAssetCollector().removeJavaScript('ads')
 * })
 */
export class BeforeJavaScriptsRenderingEvent extends BeforeAssetsRenderingEvent {}

export function hasRenderingListeners(dispatchers: readonly EventDispatcher[]): boolean {
  return dispatchers.some(
    (events) =>
      events.hasListeners(BeforeStylesheetsRenderingEvent) ||
      events.hasListeners(BeforeJavaScriptsRenderingEvent),
  )
}
