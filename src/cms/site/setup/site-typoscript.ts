import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { ConfigurationError } from '../../../base/errors/index.ts'
import { type LoadedTypoScript, loadTypoScript } from '../../../languages/typoscript/index.ts'
import type { SiteEnvironment } from '../contract/index.ts'
import { PARSE_FUNC_TYPOSCRIPT } from '../markup/index.ts'
import type { SiteOptions, TypoScriptInput } from './options.ts'

const FOLDERS = ['', 'typoscript/', 'Configuration/TypoScript/']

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

/** The site's TypoScript, on top of what is predefined. */
export function loadSiteTypoScript(site: SiteEnvironment, options: SiteOptions): LoadedTypoScript {
  const { root, extensions, logger, mode } = site
  const setup = sourceOf('setup', root, options)
  if (setup === undefined) {
    const places = FOLDERS.map((folder) => `${folder}setup.typoscript`).join(', ')
    const message = `The site has no TypoScript. Write one of ${places} in ${root}, or name a file with the option "setup".`
    throw new ConfigurationError(5126, message, { root })
  }
  return loadTypoScript({
    setup: [{ text: PREDEFINED, name: 'predefined TypoScript' }, setup].flat(),
    constants: sourceOf('constants', root, options),
    root,
    extensions,
    logger,
    mode,
  })
}

function sourceOf(
  kind: 'setup' | 'constants',
  root: string,
  options: SiteOptions,
): TypoScriptInput | undefined {
  return (
    options[kind] ??
    FOLDERS.map((folder) => `${folder}${kind}.typoscript`).find((file) => existsSync(join(root, file)))
  )
}
