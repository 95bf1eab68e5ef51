import { hash } from 'node:crypto'
import { isPresent } from '../../base/html/index.ts'
import type { Element } from '../tags/element-writer.ts'

/** An element as the loader reads it. The types in src/client/loader.ts mirror these. */
export type Tag = [name: string, attributes: Record<string, string>, code?: string]
export type LazyGroup = [when: string, selector: string, tags: Tag[]]

/** What the loader is to load: styles before the swap, scripts after it, and lazy scripts when they are due. */
export class Plan {
  readonly styles: Tag[] = []
  readonly scripts: Tag[] = []
  readonly lazy: LazyGroup[] = []
  /** Set by `appendTo()`. Sent in a header, it tells the loader which part of the body is ours. */
  token: string | undefined

  /** JSON that can end neither a comment nor a script. */
  toString(): string {
    const json = JSON.stringify([this.styles, this.scripts, this.lazy])
    return json.replaceAll('<', '\\u003c').replaceAll('>', '\\u003e')
  }

  /**
   * A comment is allowed anywhere, even among table rows. The token is a hash of the whole response, so nothing in
   * that can contain it, and the same response has the same ETag.
   */
  appendTo(html: string): string {
    if (this.styles.length + this.scripts.length + this.lazy.length === 0) return html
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
