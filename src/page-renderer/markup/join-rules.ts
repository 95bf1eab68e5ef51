import type { JoinRules } from '../tags/tag-joiner.ts'
import type { MarkupSettings, RenderTarget } from './render-target.ts'

const POLICY_TAG = /<meta\s[^>]*content-security-policy/i

/** What a response may join. Undefined without `bundle`. */
export function joinRulesFor(
  { inlineCss }: MarkupSettings,
  target: RenderTarget,
  isStreamed: boolean,
): JoinRules | undefined {
  if (inlineCss === undefined || target.keepsTagsApart) return undefined
  const isWholePage = target.plan === undefined && target.isDocument()
  return { isWholePage, isStreamed, inlineCss: isWholePage && !mayRefuseInlineCss(target) ? inlineCss : 0 }
}

function mayRefuseInlineCss({ hasForeignPolicy, head, page: { content } }: RenderTarget): boolean {
  return (
    hasForeignPolicy ||
    POLICY_TAG.test(head()) ||
    content.headerData.some((html) => POLICY_TAG.test(html)) ||
    content.metaTags.some(({ name }) => name.toLowerCase() === 'content-security-policy')
  )
}
