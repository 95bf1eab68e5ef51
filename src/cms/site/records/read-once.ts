import { EntryRules } from '../../../cache/index.ts'
import type { SiteRequest } from '../contract/site-request.ts'

/**
 * Reads something once a request, however many elements ask for it. Each asker gets the cache tags and the lifetime
 * of the reading. `question` must hold all that the result depends on, but for the request itself.
 */
export async function readOnce<Result>(
  request: SiteRequest,
  question: readonly unknown[],
  read: () => Promise<Result>,
): Promise<Result> {
  const answers = request.local(readOnce, () => new Map<string, { result: unknown; rules: EntryRules }>())
  const key = JSON.stringify([request.language.languageId, question])
  const known = answers.get(key)
  if (known !== undefined) {
    request.page.scope.rules.include(known.rules)
    return known.result as Result
  }
  const rules = new EntryRules()
  const result = await request.page.scope.rules.copyTo(rules, read)
  answers.set(key, { result, rules })
  return result
}
