import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { createPagewright } from 'pagewright'
import { DataHandler, selectInWorkspace } from 'pagewright/data-handler'
import { createDatabase } from 'pagewright/database'
import { createRecordSync, parseOperations } from 'pagewright/sync'
import { describe, expect, it, onTestFinished } from 'vitest'
import { createProject } from '../support/project.ts'
import { readTables } from './read-tables.ts'

const releases = readdirSync(import.meta.dirname).filter((name) => /^\d/.test(name))
const user = { admin: true }

describe.each(releases)('what release %s stored', (release) => {
  const pathOf = (name) => join(import.meta.dirname, release, name)
  const readJson = (name) => JSON.parse(readFileSync(pathOf(name), 'utf8'))

  async function migrateCopy() {
    const file = join(createProject(), 'site.sqlite')
    cpSync(pathOf('site.sqlite'), file)
    const database = createDatabase({ url: `sqlite:${file}` })
    onTestFinished(() => database.close())
    await database.migrate()
    return database
  }

  const headersIn = async (database, pid, workspace) =>
    (await selectInWorkspace(database, 'tt_content', { pid }, workspace)).map(({ header }) => header)

  it('keeps every value of every table through a migration', async () => {
    const written = readJson('rows.json')
    expect(Object.keys(written).filter((table) => written[table].length === 0)).toEqual([])
    expect(await readTables(await migrateCopy())).toMatchObject(written)
  })

  it('publishes the draft', async () => {
    const database = await migrateCopy()
    expect(await headersIn(database, 1, 0)).toContain('Grüße 😀')
    await new DataHandler(database, { user, workspace: 1 }).publish()
    expect(await headersIn(database, 1, 0)).toContain('Soon')
    expect(await headersIn(database, 1, 0)).not.toContain('Grüße 😀')
  })

  it('restores the deleted record', async () => {
    const database = await migrateCopy()
    const { uid } = readJson('rows.json').tt_content.find(({ deleted }) => deleted)
    expect(await headersIn(database, 1, 0)).not.toContain('Old')
    await new DataHandler(database, { user }).run({ cmd: { tt_content: { [uid]: { undelete: 1 } } } })
    expect(await headersIn(database, 1, 0)).toContain('Old')
  })

  it('recognises an operation that was synced before', async () => {
    const sync = createRecordSync({ database: await migrateCopy() })
    const data = { pages: { shop: { pid: 1, title: 'Shop', hidden: 0 } } }
    expect(await sync.run(parseOperations('PATCH', {}, { data }), user)).toMatchObject([{ outcome: 'unchanged' }])
  })

  it('completes the deferred operation and the waiting relation when their targets arrive', async () => {
    const database = await migrateCopy()
    const sync = createRecordSync({ database })
    expect((await sync.findWaiting()).map(({ waitsFor }) => waitsFor).sort()).toEqual(['outlet', 'sale'])

    const data = { pages: { outlet: { pid: 1, title: 'Outlet' } }, sys_category: { sale: { pid: 1, title: 'Sale' } } }
    await sync.run(parseOperations('PATCH', {}, { data }), user)
    expect(await sync.findWaiting()).toEqual([])
    expect(await headersIn(database, await sync.mappings.get('outlet'), 0)).toEqual(['Early'])
    expect((await readTables(database)).sys_category_record_mm).toContainEqual(
      expect.objectContaining({
        uid_local: await sync.mappings.get('sale'),
        uid_foreign: await sync.mappings.get('offer'),
      }),
    )
  })

  it('renders the page state', () => {
    const page = createPagewright({ root: createProject(), minify: false }).createPage()
    const [head, body] = page.updateState(readJson('page-state.json')).render().split('</head>')
    const inHead = ['lang="de"', '<title>Shop</title>', 'content="Lamps"', 'https://cdn.example.com', '<!-- head -->']
    const assetsInHead = ['"/lit.js"', 'media="print"', '"/card.css"', 'p{color:red}', 'data-zoom="4"', 'EUR']
    for (const part of [...inHead, ...assetsInHead]) expect(head).toContain(part)
    for (const part of ['<p>Hi</p>', '"/footer.js"', 'start()', '<!-- foot -->']) expect(body).toContain(part)
    expect(page.assets.getMedia().get('lamp.jpg')).toEqual({ width: 40 })
  })

  it('links the files of the Vite build, without their sources', () => {
    const root = createProject()
    cpSync(pathOf('build'), join(root, 'dist'), { recursive: true })
    const page = createPagewright({ root, mode: 'production', vite: true }).createPage()
    page.assets.addStyleSheet('card', 'card.css').addJavaScript('map', 'map.ts')
    const linked = [...page.render().matchAll(/(?:href|src)="([^"]+)"/g)].map(([, url]) =>
      readFileSync(join(root, 'dist/assets', basename(url)), 'utf8'),
    )
    expect(linked).toEqual(['.card', '.map', 'document.title'].map((code) => expect.stringContaining(code)))
  })
})
