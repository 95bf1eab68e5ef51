import type { Stats } from 'node:fs'
import { readdir, stat } from 'node:fs/promises'
import { join, posix } from 'node:path'
import { commaList, toBool } from '../../../../languages/php/index.ts'
import type { StdWrapStep } from '../../contract/index.ts'
import { extensionOf, findInSite } from '../../files/index.ts'

type Entry = { name: string; stats: Stats }

const SORT_KEYS = new Map<string, (entry: Entry) => string | number>([
  ['size', ({ stats }) => stats.size],
  ['ext', ({ name }) => extensionOf(name)],
  ['date', ({ stats }) => stats.ctimeMs],
  ['mdate', ({ stats }) => stats.mtimeMs],
])

/** `filelist = folder | extensions | sorting | r | withPath`: the files of a folder, as a comma list. */
export const filelist: StdWrapStep = async (content, conf, cObj) => {
  const setting = await cObj.value(conf, 'filelist')
  const [path = '', extensions = '', sorting = '', reverse, withPath] = setting
    .split('|')
    .map((part) => part.trim())
  if (path === '') return content
  const folder = findInSite(cObj.request.site, path, 'folder')
  if (folder === undefined) {
    cObj.warn(`filelist finds no folder "${path}" under the root or in an extension.`, conf, 'filelist')
    return ''
  }
  const wanted = commaList(extensions.toLowerCase())
  const entries = (await filesIn(folder)).filter(
    ({ name }) => wanted.length === 0 || wanted.includes(extensionOf(name)),
  )
  const keyOf = SORT_KEYS.get(sorting) ?? (({ name }: Entry): string => name)
  entries.sort((a, b) => compare(keyOf(a), keyOf(b)) || compare(a.name, b.name))
  if (reverse === 'r') entries.reverse()
  return entries.map(({ name }) => (toBool(withPath) ? posix.join(path, name) : name)).join(',')
}

async function filesIn(folder: string): Promise<Entry[]> {
  const found = await readdir(folder, { withFileTypes: true })
  const files = found.filter((entry) => entry.isFile() && !entry.name.startsWith('.'))
  return Promise.all(files.map(async ({ name }) => ({ name, stats: await stat(join(folder, name)) })))
}

function compare(a: string | number, b: string | number): number {
  return Number(a > b) - Number(a < b)
}
