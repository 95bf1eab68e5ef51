import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { openProject, SETUP } from '../project/open-project.ts'

const FILEADMIN = new URL('../../../conformance/cases/fixture-sites/fileadmin', import.meta.url)

export const CONTENT_PAGE = 'page = PAGE\npage.10 < styles.content.get\n'

/** A reference from a field of element `uid` to a file of the fixture. */
export function reference(uid, fieldname, file, fields = {}) {
  return { uid, pid: 20, uid_local: file, uid_foreign: uid, tablenames: 'tt_content', fieldname, ...fields }
}

/** A project with default content, whose page `/test` has these elements. Their uids start at 200. */
export async function openContent(elements, { files, rows, setup = '', ...options } = {}) {
  const tt_content = elements.map((fields, index) => ({
    uid: 200 + index,
    pid: 20,
    sorting: index,
    ...fields,
  }))
  const project = await openProject(
    { [SETUP]: CONTENT_PAGE + setup, ...files },
    { defaultContent: true, rows: { tt_content, ...rows }, ...options },
  )
  cpSync(FILEADMIN, join(project.root, 'fileadmin'), { recursive: true, force: false })
  const get = async (url = '/test') => (await project.get(url)).replace(/\s*([<>])\s*/g, '$1')
  const fetchPath = (path) => project.site.fetch(new Request(new URL(path, 'http://localhost')))
  return { ...project, get, fetchPath }
}
