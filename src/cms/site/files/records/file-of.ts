import { EntryRules } from '../../../../cache/index.ts'
import type { SiteRequest } from '../../contract/index.ts'
import { locate, realPathAt } from '../storage/public-folders.ts'
import { filesOf } from './file-repository.ts'
import type { SiteFile } from './site-file.ts'

const FILE_UID = /^(?:(?:file:){1,2}|t3:\/\/file\?uid=)?(\d+)$/

/**
 * The file that a template names: by uid, as `current` inside FILES, or by a path such as `fileadmin/a.jpg`,
 * `1:/a.jpg` or `EXT:shop/Resources/Public/a.jpg`.
 *
 * @example
 * (await fileOf(request, 'current'))?.getProperty('title')
 */
export async function fileOf(
  request: SiteRequest,
  reference: string | number,
  { treatIdAsReference = false }: { treatIdAsReference?: boolean } = {},
): Promise<SiteFile | undefined> {
  const files = filesOf(request)
  const name = String(reference).trim()
  if (name === 'current') {
    if (files.current) request.page.scope.rules.include(files.current.rules)
    return files.current?.file
  }
  const uid = FILE_UID.exec(name)?.[1]
  if (uid !== undefined) {
    return treatIdAsReference ? (await files.references([Number(uid)]))[0] : files.file(Number(uid))
  }
  const location = locate(request.site, name.replace(/^file:/, ''))
  return location && realPathAt(location) ? (await files.filesAt([location]))[0] : undefined
}

/** Renders something in which `file:current` is this file. */
export async function withCurrentFile(
  request: SiteRequest,
  file: SiteFile,
  render: () => Promise<string>,
): Promise<string> {
  const files = filesOf(request)
  const outer = files.current
  files.current = { file, rules: new EntryRules() }
  try {
    return await render()
  } finally {
    files.current = outer
  }
}
