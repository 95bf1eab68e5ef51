import type { Eventually } from '../../../base/waiting/index.ts'
import { EntryRules } from '../../../cache/index.ts'
import type { RenderOptions, Services } from '../../../languages/fluid/index.ts'
import type { ContentObjectRenderer, Row } from '../contract/index.ts'
import { tagsOfRow } from '../records/index.ts'

/** A chosen template. */
export type View = (variables: Row, options: Pick<RenderOptions, 'page' | 'services'>) => Promise<string>

/** Renders a template for a record, with what the site's ViewHelpers need. */
export async function renderView(
  cObj: ContentObjectRenderer,
  view: View,
  readVariables: () => Eventually<Row>,
  services?: Services,
): Promise<string> {
  const { page } = cObj
  // An `f:cache` in the template is given variables that were read before it began.
  const variableRules = new EntryRules().addTags(tagsOfRow(cObj.table, cObj.data, cObj.request.language))
  const variables = await page.scope.rules.copyTo(variableRules, readVariables)
  return view(variables, { page, services: { cObj, variableRules, ...services } })
}
