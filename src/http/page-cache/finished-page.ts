import { isDeepStrictEqual } from 'node:util'
import {
  hasRenderingListeners,
  type PageEnvironment,
  PageRenderer,
  type Recording,
} from '../../page-renderer/index.ts'
import type { SourceResolver } from '../../pipeline/index.ts'

type Question = (resolver: SourceResolver) => unknown

/** A page with its tags in. It is good for as long as the resolver gives the answers that it was made from. */
export class FinishedPage {
  readonly html: string
  readonly bytes: Buffer
  readonly etag: string | undefined
  /** It knows what the Content Security Policy must allow. */
  readonly page: PageRenderer
  readonly #answers: (readonly [Question, unknown])[] = []

  constructor({ parts, state }: Recording, environment: PageEnvironment, etagOf?: (body: Buffer) => string) {
    this.page = environment.overrides.makeInstance(PageRenderer, {
      ...environment,
      resolver: this.#overhear(environment.resolver),
    })
    this.html = this.page.mergeState(state).inject(parts.join(''))
    this.bytes = Buffer.from(this.html)
    this.etag = etagOf?.(this.bytes)
  }

  isCurrent(resolver: SourceResolver): boolean {
    return this.#answers.every(([ask, answer]) => {
      const current = ask(resolver)
      return current === answer || isDeepStrictEqual(current, answer)
    })
  }

  #overhear(resolver: SourceResolver): SourceResolver {
    const note = <Answer>(ask: (resolver: SourceResolver) => Answer): Answer => {
      const answer = ask(resolver)
      this.#answers.push([ask, answer])
      return answer
    }
    return {
      link: (request) => note((current) => current.link(request)),
      embed: (request) => note((current) => current.embed(request)),
      has: (request) => note((current) => current.has(request)),
      publish: resolver.publish?.bind(resolver),
    }
  }
}

/** Whether nothing about this request's page can make its tags differ from another request's. */
export function isLikeAnyOther(page: PageRenderer): boolean {
  const { dispatchers, resolver } = page.environment
  if (hasRenderingListeners(dispatchers) || page.trace !== undefined) return false
  if (resolver.preamble?.().modules.length) return false
  return page.getNonce() === undefined && isBlank(page.getState())
}

/** It goes by shape, so that it also covers what is added to the state later. */
function isBlank(state: object): boolean {
  for (const [name, value] of Object.entries(state)) {
    if (name !== 'version' && (typeof value !== 'object' || !isBlank(value))) return false
  }
  return true
}
