import type { DataHandler } from 'pagewright/data-handler'
import type { RecordSync } from 'pagewright/sync'
import { entries, home, type Picture, pictures } from './entries.ts'

const LANGUAGES = [0, 1] as const

type Language = (typeof LANGUAGES)[number]
type Fields = Record<string, unknown>
type Uids = Record<string, number>

/** Writes all records in one run, which is one transaction. NEW ids tie them together. */
export async function seed(dataHandler: DataHandler): Promise<Uids> {
  const pages: Record<string, Fields> = {}
  const content: Record<string, Fields> = {}
  const references: Record<string, Fields> = {}

  function refer(picture: Picture, pid: string, language: Language): string {
    const id = `NEWreference${Object.keys(references).length}`
    const alternative = pictures[picture][language]
    references[id] = { pid, uid_local: `NEW${picture}`, sys_language_uid: language, alternative }
    return id
  }

  for (const language of LANGUAGES) {
    const translates = (pointer: string, original: string): Fields =>
      language === 0 ? {} : { sys_language_uid: language, [pointer]: original }

    pages[`NEWhome_${language}`] = {
      ...home[language],
      ...translates('l10n_parent', 'NEWhome_0'),
      pid: 0,
      slug: '/',
      hidden: 0,
    }
    for (const [index, { cover, gallery, texts }] of entries.entries()) {
      const { title, abstract, header, bodytext } = texts[language]
      const page = `NEWpage${index}_0`
      pages[`NEWpage${index}_${language}`] = {
        ...translates('l10n_parent', page),
        // A minus means "after this record".
        pid: index === 0 ? 'NEWhome_0' : `-NEWpage${index - 1}_0`,
        title,
        abstract,
        hidden: 0,
        media: [refer(cover, page, language)],
      }
      content[`NEWtext${index}_${language}`] = {
        ...translates('l18n_parent', `NEWtext${index}_0`),
        pid: page,
        CType: 'textpic',
        header,
        bodytext,
        imagecols: 3,
        image: gallery.map((picture) => refer(picture, page, language)),
      }
    }
  }

  const files = Object.keys(pictures).map((name) => [
    `NEW${name}`,
    { pid: 0, storage: 1, identifier: `/${name}.jpg`, name: `${name}.jpg`, extension: 'jpg' },
  ])
  return dataHandler.run({
    data: { pages, sys_file: Object.fromEntries(files), sys_file_reference: references, tt_content: content },
  })
}

/** Names the records for the API: `journal`, then `entry-1`, `text-1` and so on, and each picture by its name. */
export async function addRemoteIds({ mappings }: RecordSync, uids: Uids): Promise<void> {
  const add = (remoteId: string, table: string, newId: string): Promise<void> =>
    mappings.add(remoteId, table, Number(uids[newId]))

  for (const language of LANGUAGES) {
    // A translation has its original's ID, with its language at the end.
    const aspect = language === 0 ? '' : `|||l${language}`
    await add(`journal${aspect}`, 'pages', `NEWhome_${language}`)
    for (const index of entries.keys()) {
      await add(`entry-${index + 1}${aspect}`, 'pages', `NEWpage${index}_${language}`)
      await add(`text-${index + 1}${aspect}`, 'tt_content', `NEWtext${index}_${language}`)
    }
  }
  for (const name of Object.keys(pictures)) await add(name, 'sys_file', `NEW${name}`)
}
