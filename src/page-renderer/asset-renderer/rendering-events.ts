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

export function dispatchRenderingEvents(
  dispatchers: readonly EventDispatcher[],
  collector: AssetCollector,
  part: 'head' | 'footer',
): void {
  for (const { type, inline, priority } of part === 'head' ? HEAD_EVENTS : FOOTER_EVENTS) {
    for (const dispatcher of dispatchers) {
      if (dispatcher.hasListeners(type)) dispatcher.dispatch(new type(collector, inline, priority))
    }
  }
}

export function hasRenderingListeners(dispatchers: readonly EventDispatcher[]): boolean {
  return dispatchers.some(
    (events) =>
      events.hasListeners(BeforeStylesheetsRenderingEvent) ||
      events.hasListeners(BeforeJavaScriptsRenderingEvent),
  )
}
