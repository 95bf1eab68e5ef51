import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { TypoScriptSource } from '../../../languages/typoscript/index.ts'
import { PARSE_FUNC_TYPOSCRIPT } from '../markup/index.ts'
import type { SiteOptions, TypoScriptInput } from './options.ts'

export const TYPOSCRIPT_FOLDERS: readonly string[] = ['', 'typoscript/', 'Configuration/TypoScript/']

const PREDEFINED = `${PARSE_FUNC_TYPOSCRIPT}
styles.content.get = CONTENT
styles.content.get {
  table = tt_content
  select.orderBy = sorting
  select.where = {#colPos}=0
}

tt_content = CASE
tt_content {
  key.field = CType
  default = TEXT
  default.field = CType
  default.htmlSpecialChars = 1
  default.noTrimWrap = |<p>This content element cannot be shown: define tt_content.| in the setup.</p>|
}
`

/** What every site's setup starts with. */
export const PREDEFINED_SOURCE: TypoScriptSource = { text: PREDEFINED, name: 'predefined TypoScript' }

/** The TypoScript that the options name, or that lies in a usual place under the root. */
export function ownSourceOf(
  kind: 'setup' | 'constants',
  root: string,
  options: SiteOptions,
): TypoScriptInput | undefined {
  return (
    options[kind] ??
    TYPOSCRIPT_FOLDERS.map((folder) => `${folder}${kind}.typoscript`).find((file) =>
      existsSync(join(root, file)),
    )
  )
}
