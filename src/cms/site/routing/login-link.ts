import { rawUrlEncode, toInt, toText } from '../../../languages/php/index.ts'
import type { PageTarget } from './page-url.ts'

/** Where links to the pages of other groups lead. */
export interface RestrictedLinks {
  /** The uid of a login page, or `NONE` for the page itself. */
  readonly page: string
  /** With the markers `###RETURN_URL###` and `###PAGE_ID###`. */
  readonly addParams: string
  readonly ATagParams: string
}

/** The link that takes the place of one to a page that the visitor's groups may not see, if any does. */
export function loginLink(
  { page, addParams }: RestrictedLinks,
  target: PageTarget,
): { uid: number; parameters: string } | undefined {
  if (!target.isRestricted || toInt(page) <= 0) return undefined
  const parameters = addParams
    .replaceAll('###PAGE_ID###', toText(target.page.uid))
    .replaceAll('###RETURN_URL###', rawUrlEncode(target.url))
  return { uid: toInt(page), parameters }
}
