import { hash } from 'node:crypto'
import { isPresent } from '../../base/html/index.ts'
import type { Element } from '../tags/element-writer.ts'

/** An element as the loader reads it. The types in src/client/plan.ts mirror these. */
export type Tag = [name: string, attributes: Record<string, string>, code?: string]
export type LazyGroup = [when: string, selector: string, tags: Tag[]]
/** What stands before and after our stylesheets. */
export type Around<Item> = [before: Item[], after: Item[]]

/** The fourth part of a plan. A loader that was sent before there was one reads only the first three. */
export interface Notes {
  /** See `versionsOf()`. */
  versions?: Record<string, string>
  /** The positions of the scripts that run before the swap. */
  early?: number[]
  /** Present if the response is a whole document: its hand-written stylesheets. */
  page?: Around<Tag>
  /** The same for the document that starts the loader, which has them: a link's `href`, or the length of a style. */
  own?: Around<string | number>
}

/** What the loader is to load: styles before the swap, scripts after it, and lazy scripts when they are due. */
export class LoaderPlan {
  readonly styles: Tag[] = []
  readonly scripts: Tag[] = []
  readonly lazy: LazyGroup[] = []
  /** Those of `scripts` that a direct load runs before it reads the body. */
  readonly early = new Set<Tag>()
  readonly notes: Notes = {}
  /** Set by `appendTo()`. Sent in a header, it tells the loader which part of the body is ours. */
  token: string | undefined

  get isEmpty(): boolean {
    return this.styles.length + this.scripts.length + this.lazy.length + Object.keys(this.notes).length === 0
  }

  /** JSON that can end neither a comment nor a script. */
  toString(): string {
    const early = this.scripts.flatMap((tag, index) => (this.early.has(tag) ? [index] : []))
    const notes = early.length === 0 ? this.notes : { ...this.notes, early }
    const json = JSON.stringify([this.styles, this.scripts, this.lazy, notes])
    return json.replaceAll('<', '\\u003c').replaceAll('>', '\\u003e')
  }

  /**
   * A comment is allowed anywhere, even among table rows. The token is a hash of the whole response, so nothing in
   * that can contain it, and the same response has the same ETag.
   */
  appendTo(html: string): string {
    if (this.isEmpty) return html
    const json = this.toString()
    this.token = hash('sha256', html + json, 'base64').slice(0, 22)
    return `${html}<!--${this.token}${json}${this.token}-->`
  }
}

/** An empty nonce stands for that of the page which the loader runs in. */
export function toTag({ name, attributes, code, allowed }: Element): Tag {
  const written = Object.entries(allowed ? { ...attributes, nonce: '' } : attributes)
    .filter(([, value]) => isPresent(value))
    .map(([key, value]) => [key, value === true ? '' : String(value)])
  return code === undefined ? [name, Object.fromEntries(written)] : [name, Object.fromEntries(written), code]
}
