import { defineViewHelper, type ViewHelpers } from '../../../languages/fluid/index.ts'
import { rendererOf, type SiteRequest } from '../contract/index.ts'
import { isLoggedIn } from '../request/index.ts'

/** `f:security.*`. Pages are cached for each set of groups, so these may stand in cached content. */
export const securityViewHelpers: ViewHelpers = {
  'security.ifAuthenticated': defineViewHelper({
    verdict: (_args, context) => isLoggedIn(rendererOf(context).request.groups),
  }),
  'security.ifHasRole': defineViewHelper({
    arguments: { role: { type: 'string', default: '' } },
    async: true,
    verdict: ({ role }, context) => hasRole(rendererOf(context).request, role),
  }),
  'security.nonce': defineViewHelper({
    // TYPO3 notes with these which directive needs the nonce. Here the policy has it in all that can take one.
    arguments: { directive: { type: 'string' }, scope: { type: 'string' } },
    render(_args, context) {
      const cObj = rendererOf(context)
      const nonce = cObj.page.getNonce()
      if (nonce === undefined) cObj.warn(`f:security.nonce is empty. Set the option csp to 'nonce'.`)
      return nonce ?? ''
    },
  }),
}

/** A role is the uid or the title of a group. */
async function hasRole({ groups, records }: SiteRequest, role: string): Promise<boolean> {
  if (!isLoggedIn(groups) || role === '') return false
  if (/^-?\d+$/.test(role)) return groups.includes(Number(role))
  const uids = groups.filter((uid) => uid > 0)
  await records.preload('fe_groups', uids)
  for (const uid of uids) {
    // Groups are usually kept in a folder that no visitor sees.
    if ((await records.get('fe_groups', uid, { anyPage: true }))?.title === role) return true
  }
  return false
}
