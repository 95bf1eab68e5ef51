import { overlayWorkspace } from 'pagewright/data-handler'
import { beforeAll, expect, it } from 'vitest'
import { describeEachDatabase } from '../../support/databases.ts'
import { withSite } from './site.ts'

const DRAFT = { workspace: 1 }
const CHANGES = {
  data: {
    pages: { NEWpage: { pid: 1, title: 'Shop' } },
    sys_category: { NEWcategory: { pid: 11, title: 'Fruit' } },
    tt_content: {
      6: { header: 'Changed', categories: 'NEWcategory', assets: 'NEWfile' },
      NEWcontent: { pid: -6, header: 'Added' },
    },
    sys_file_reference: { NEWfile: { pid: 2, uid_local: 1 } },
  },
  cmd: { tt_content: { 5: { delete: 1 }, 7: { move: 2 } } },
}

describeEachDatabase('Workspaces', (newUrl) => {
  let url
  beforeAll(async () => {
    url = await newUrl()
  })
  const onSite = (name, test) => it(name, () => withSite({ url }, test))
  const linked = async ({ kysely }) =>
    (await kysely.selectFrom('sys_category_record_mm').selectAll().execute()).map((link) => link.uid_foreign)

  onSite('shows drafts in their workspace only, until they are published', async (site) => {
    const { database, handler, rows, column, flushed } = site
    const live = () =>
      Promise.all(['pages', 'tt_content', 'sys_category', 'sys_file_reference'].map((table) => rows(table)))
    const before = await live()
    await handler(DRAFT).run(CHANGES)
    expect([await live(), flushed]).toEqual([before, []])
    expect(await linked(database)).not.toContain(6)
    expect(await column('tt_content', 'header', { pid: 2 }, 2)).toEqual(['About us', 'Über uns', 'List'])
    expect(await column('tt_content', 'header', { pid: 2 }, 1)).toEqual(['Raw', 'Changed', 'Added'])

    await handler(DRAFT).publish()
    expect(await rows('tt_content', { pid: 2 })).toMatchObject([
      { uid: 7 },
      { uid: 6, header: 'Changed', categories: 1 },
      { header: 'Added' },
    ])
    expect(await rows('tt_content', {}, 1)).toEqual(await rows('tt_content'))
    expect([await linked(database), await column('sys_file_reference', 'uid_foreign', { pid: 2 })]).toEqual([
      [6],
      [6],
    ])
    expect(flushed).toEqual(expect.arrayContaining(['pageId_1', 'pageId_2', 'pageId_5', 'tt_content_6']))
  })

  onSite('leaves nothing behind when drafts are discarded', async ({ database, handler, rows }) => {
    await handler(DRAFT).run(CHANGES)
    await handler(DRAFT).discard()
    for (const table of Object.keys(CHANGES.data)) expect(await rows(table, {}, 1)).toEqual(await rows(table))
    expect(await linked(database)).toEqual([])
  })

  onSite('overlays live rows', async ({ database, handler, rows }) => {
    await handler(DRAFT).run(CHANGES)
    const overlaid = await overlayWorkspace(database, 'tt_content', await rows('tt_content', { pid: 2 }), 1)
    expect(overlaid).toMatchObject([{ uid: 6, header: 'Changed', _ORIG_uid: (await linked(database))[0] }])
  })

  onSite('publishes one record, but not onto an unpublished page', async ({ write, command, column }) => {
    const data = {
      pages: { NEW1: { pid: 1, title: 'Shop' } },
      tt_content: { NEW2: { pid: 'NEW1' }, 6: { header: 'A' }, 7: { header: 'B' } },
    }
    const { NEW2 } = await write(data, DRAFT)
    await command('tt_content', 6, { publish: 1 }, DRAFT)
    await expect(command('tt_content', NEW2, { publish: 1 }, DRAFT)).rejects.toThrow(
      'publish or undelete it first',
    )
    expect(await column('tt_content', 'header', { uid: [6, 7, NEW2] })).toEqual(['Raw', 'A'])
  })

  onSite(
    'keeps live changes that were made meanwhile, and slugs unique',
    async ({ write, handler, rows, column }) => {
      await write(
        { tt_content: { 6: { header: 'Draft' } }, pages: { NEW1: { pid: 1, title: 'Shop' } } },
        DRAFT,
      )
      await write({ tt_content: { 6: { subheader: 'Live' } }, pages: { NEW1: { pid: -2, title: 'Shop' } } })
      await handler(DRAFT).publish()
      expect(await rows('tt_content', { uid: 6 })).toMatchObject([{ header: 'Draft', subheader: 'Live' }])
      expect(await column('pages', 'slug', { title: 'Shop' })).toEqual(['/shop-1', '/shop'])
    },
  )

  onSite('refuses to publish a move that would now make a loop', async ({ command, handler }) => {
    await command('pages', 2, { move: 3 }, DRAFT)
    await command('pages', 3, { move: 2 })
    await expect(handler(DRAFT).publish()).rejects.toThrow('inside itself')
  })

  onSite('can undelete a published delete as a whole', async ({ command, handler, column }) => {
    await command('pages', 2, { delete: 1 }, DRAFT)
    await handler(DRAFT).publish()
    expect(await column('tt_content', 'uid', { pid: 2 })).toEqual([])
    await command('pages', 2, { undelete: 1 })
    expect(await column('tt_content', 'uid', { pid: 2 })).toEqual([5, 9, 6])
  })

  onSite('publishes only for a user who may write live', async ({ write, handler }) => {
    const author = { ...DRAFT, user: { tables: ['tt_content'], pages: [1], workspaces: [1] } }
    await write({ tt_content: { 6: { header: 'Draft' } } }, author)
    await expect(handler(author).publish()).rejects.toMatchObject({ details: { reason: 'forbidden' } })
  })
})
