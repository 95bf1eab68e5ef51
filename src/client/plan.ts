// What the server tells the loader. The types mirror those in src/page-renderer/loader/plan.ts.
import { isOwn } from './dom.ts'

export type Tag = [name: string, attributes: Record<string, string>, code?: string]
export type Lazy = [when: string, selector: string, tags: Tag[]]
export type Around<Item> = [before: Item[], after: Item[]]
export type LoaderPlan = [styles: Tag[], scripts: Tag[], lazy: Lazy[], notes?: Notes]

export interface Notes {
  versions?: Record<string, string>
  early?: number[]
  page?: Around<Tag>
  own?: Around<string | number>
}

/** A response with its plan taken out. */
export interface Answer {
  html: string
  url: string
  plan: LoaderPlan
}

export const HEADER = 'Pagewright'

/** Only our server can name the token in a header, so markup that imitates a plan is never read. */
export const readAnswer = (url: string, token: string | null, text: string): Answer => ({
  url,
  html: withoutPlan(text, token),
  plan: JSON.parse((token && isOwn(url) && text.split(token)[1]) || '[[],[],[]]'),
})

export const withoutPlan = (text: string, token: string | null): string =>
  token ? (text.split(`<!--${token}`)[0] as string) : text

export const readResponse = async (response: Response): Promise<Answer> =>
  readAnswer(response.url, response.headers.get(HEADER), await response.clone().text())
