import type { ViewHelpers } from '../../../languages/fluid/index.ts'
import { defineViewHelper } from '../../../languages/fluid/index.ts'
import { rendererOf } from '../contract/index.ts'
import { constant } from './constant.ts'
import { securityViewHelpers } from './security.ts'
import { textViewHelpers } from './text.ts'

const feature = defineViewHelper({
  arguments: { name: { type: 'string', required: true } },
  verdict: ({ name }, context) => rendererOf(context).request.site.options.features?.[name] === true,
})

/** The `f:` ViewHelpers of TYPO3 that belong to no other part of the site. */
export const viewHelpers: ViewHelpers = { constant, feature, ...securityViewHelpers, ...textViewHelpers }
