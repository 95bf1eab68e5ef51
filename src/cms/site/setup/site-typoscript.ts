import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { TypoScriptSource } from '../../../languages/typoscript/index.ts'
import { CONTENT_TYPOSCRIPT } from '../content-elements/index.ts'
import { PARSE_FUNC_TYPOSCRIPT } from '../markup/index.ts'
import { TITLE_PROVIDERS_TYPOSCRIPT } from '../seo/index.ts'
import type { SiteOptions, TypoScriptInput } from './options.ts'

export const TYPOSCRIPT_FOLDERS: readonly string[] = ['', 'typoscript/', 'Configuration/TypoScript/']

/** What every site's setup starts with. */
export const PREDEFINED_SOURCE: TypoScriptSource = {
  text: PARSE_FUNC_TYPOSCRIPT + CONTENT_TYPOSCRIPT + TITLE_PROVIDERS_TYPOSCRIPT,
  name: 'predefined TypoScript',
}

/** The TypoScript that the options name, or that lies in a usual place under the root. */
export function ownSourceOf(
  kind: 'setup' | 'constants',
  root: string,
  options: Pick<SiteOptions, 'setup' | 'constants'>,
): TypoScriptInput | undefined {
  return (
    options[kind] ??
    TYPOSCRIPT_FOLDERS.map((folder) => `${folder}${kind}.typoscript`).find((file) =>
      existsSync(join(root, file)),
    )
  )
}
