import type { ResponseHead } from '../page/index.ts'
import type { Audience, Visit } from '../request/index.ts'

/** What the site says to a request. */
export interface Answer extends ResponseHead {
  readonly body: string
  /** The path of a file to send in place of the body. */
  readonly file?: string
  /** The body is a document that still lacks the tags of the request's page. */
  readonly needsTags: boolean
  readonly audience: Audience
}

/** This visitor gets no page at the URL, but another might. */
export interface Refusal extends Pick<Answer, 'audience'> {
  /** The page is for other groups. */
  readonly isForbidden?: boolean | undefined
}

/** It is `undefined` where there is no page for anybody. */
export type Outcome = Answer | Refusal | undefined

/** Gives what another URL of the project would answer the same visitor. */
export type Forward = (url: URL) => Promise<Outcome>

export function isAnswer(outcome: Outcome): outcome is Answer {
  return outcome !== undefined && 'body' in outcome
}

export function redirect({ audience }: Visit, status: number, location: string): Answer {
  return { status, headers: { location: [location] }, body: '', needsTags: false, audience }
}

export function plainText({ audience }: Visit, status: number, body: string): Answer {
  return {
    status,
    headers: { 'content-type': ['text/plain; charset=utf-8'] },
    body,
    needsTags: false,
    audience,
  }
}
