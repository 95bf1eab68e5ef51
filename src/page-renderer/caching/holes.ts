import type { IncomingMessage } from 'node:http'
import { didYouMean, UsageError } from '../../base/errors/index.ts'
import type { PageRenderer } from '../page-renderer.ts'
import type { Hole } from './recording.ts'

/**
 * Renders a hole for one request. `data` is a copy of what `page.hole()` got when the entry was made. `req` is the
 * framework's request, under the middleware. `context` is the `holeContext` of the outermost `page.cached()`.
 */
export type HoleRenderer<Data = never, Request = IncomingMessage> = (
  page: PageRenderer,
  data: Data,
  req: Request | undefined,
  context: unknown,
) => string | Promise<string>

/** Options of `holes.define()`. */
export interface HoleOptions<Data = never> {
  /** Whether stored data can still be rendered. If not, the entry that holds the hole is a miss. */
  readonly accepts?: ((data: Data) => boolean) | undefined
}

/**
 * An app's holes by name. An entry stores only the name and the data, so any process can fill it.
 *
 * @example
 * pw.holes.define('cart', (page, data, req) => renderCart(req))
 */
export class Holes {
  readonly #definitions = new Map<string, { readonly render: HoleRenderer<never, never> } & HoleOptions>()

  define<Data = unknown, Request = IncomingMessage>(
    name: string,
    render: HoleRenderer<Data, Request>,
    { accepts }: HoleOptions<Data> = {},
  ): void {
    if (typeof name !== 'string' || name === '' || typeof render !== 'function') {
      throw new UsageError(8020, 'holes.define() takes a name and a function that gives HTML.', { name })
    }
    if (this.has(name)) {
      throw new UsageError(8021, `The hole "${name}" is defined already. Define each once, at startup.`, {
        name,
      })
    }
    this.#definitions.set(name, { render, accepts })
  }

  has(name: string): boolean {
    return this.#definitions.has(name)
  }

  /** @internal */
  canRender({ hole, data }: Hole): boolean {
    const definition = this.#definitions.get(hole)
    return definition !== undefined && (definition.accepts?.(data as never) ?? true)
  }

  /** @internal */
  rendererOf(name: string): HoleRenderer<unknown, unknown> {
    const definition = this.#definitions.get(name)
    if (definition !== undefined) return definition.render as HoleRenderer<unknown, unknown>
    const hint = didYouMean(String(name), this.#definitions.keys()) || ' Add it with pw.holes.define().'
    throw new UsageError(8022, `There is no hole "${name}".${hint}`, { name })
  }
}
