import { childrenOf, positionOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config } from '../contract/index.ts'
import type { Findings } from './findings.ts'
import type { ContentKind } from './page-groups.ts'

/** Finds the content elements that would show only the notice that their type is not defined. */
export function checkContent(setup: Config, kinds: Iterable<ContentKind>, findings: Findings): void {
  const cases = childrenOf(setup, 'tt_content')
  if (valueOf(setup, 'tt_content') !== 'CASE' || valueOf(childrenOf(cases, 'key'), 'field') !== 'CType')
    return
  const hasOwnDefault = valueOf(cases, 'default') !== undefined && !isOurs(cases, 'default')
  for (const { type, listType, uid, count } of kinds) {
    const isPlugin = type === 'list' && isOurs(cases, 'list')
    const path = isPlugin ? `list.20.${listType}` : type
    const isDefined = isPlugin
      ? valueOf(['list', '20'].reduce(childrenOf, cases), listType)
      : valueOf(cases, type) || hasOwnDefault
    const which = count === 1 ? 'This content element' : `This content element and ${count - 1} more`
    const message = `${which} cannot be shown. Define tt_content.${path} in the setup.`
    findings.judge({ file: `tt_content:${uid}` }, 'type', isDefined ? undefined : { message })
  }
}

/** Whether the case, with its template, is as Pagewright ships it. */
function isOurs(cases: Config, key: string): boolean {
  const places = [positionOf(cases, key), positionOf(childrenOf(cases, key), 'templateName')]
  return places.every(
    (place) => place?.file === 'predefined TypoScript' || place?.file.startsWith('EXT:fluid_styled_content/'),
  )
}
