// Run `npx tsx test/stored/write-release.ts` once for each release that changes what Pagewright stores.
// The folders of earlier releases stay as they are: they stand for the data that users already have.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createPagewright } from 'pagewright'
import { DataHandler } from 'pagewright/data-handler'
import { createDatabase } from 'pagewright/database'
import { createRecordSync, parseOperations } from 'pagewright/sync'
import { pagewright } from 'pagewright/vite'
import { build } from 'vite'
import { readTables } from './read-tables.ts'

const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'))
const folder = join(import.meta.dirname, version)
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'pagewright-')))
const user = { admin: true }

const writeJson = (name, value) => writeFileSync(join(folder, name), `${JSON.stringify(value, null, 2)}\n`)

async function writeDatabase() {
  const database = createDatabase({ url: `sqlite:${join(scratch, 'site.sqlite')}` })
  await database.migrate()
  const live = new DataHandler(database, { user })
  const { NEWhome, NEWintro, NEWold } = await live.run({
    data: {
      pages: { NEWhome: { pid: 0, title: 'Home', hidden: 0, is_siteroot: 1 } },
      sys_category: { NEWlamps: { pid: 'NEWhome', title: 'Lamps' } },
      tt_content: {
        NEWintro: { pid: 'NEWhome', header: 'Grüße 😀', categories: ['NEWlamps'] },
        NEWold: {
          pid: 'NEWhome',
          header: 'Old',
          pi_flexform: { data: { sDEF: { lDEF: { limit: { vDEF: '3' } } } } },
        },
      },
      sys_template: { NEWtemplate: { pid: 'NEWhome', title: 'Main', config: 'page = PAGE' } },
      backend_layout: { NEWlayout: { pid: 'NEWhome', title: 'Wide' } },
      fe_groups: { NEWmembers: { pid: 'NEWhome', title: 'Members' } },
      sys_file_storage: { NEWstorage: { pid: 0, name: 'fileadmin' } },
    },
  })
  await live.run({ cmd: { pages: { [NEWhome]: { localize: 1 } } } })
  await live.run({ cmd: { tt_content: { [NEWintro]: { localize: 1 }, [NEWold]: { delete: 1 } } } })
  const draft = new DataHandler(database, { user, workspace: 1 })
  await draft.run({ data: { tt_content: { [NEWintro]: { header: 'Soon' } } } })

  const sync = createRecordSync({ database, storage: scratch })
  const data = {
    pages: { shop: { pid: NEWhome, title: 'Shop', hidden: 0 } },
    sys_file: { manual: { name: 'manual.txt', fileData: btoa('Switch it on.'), title: 'Manual' } },
    sys_file_reference: { 'manual-1': { pid: 'shop', uid_local: 'manual' } },
    sys_file_collection: { manuals: { pid: 'shop', title: 'Manuals', files: ['manual-1'] } },
    tt_content: {
      offer: { pid: 'shop', header: 'Offer', categories: ['sale'] },
      early: { pid: 'outlet', header: 'Early' },
    },
  }
  await sync.run(parseOperations('PATCH', {}, { data }), user)
  writeJson('rows.json', await readTables(database))
  // A copy that needs no write-ahead log beside it.
  await database
    .getConnectionForTable('pages')
    .executeStatement(`VACUUM INTO '${join(scratch, 'copy.sqlite')}'`)
  await database.close()
  cpSync(join(scratch, 'copy.sqlite'), join(folder, 'site.sqlite'))
}

function writePageState() {
  const page = createPagewright({ root: scratch }).createPage()
  page
    .setTitle('Shop')
    .setLanguage('de')
    .setMetaTag('name', 'description', 'Lamps')
    .setBodyContent('<p>Hi</p>')
  page.addCssFile('/print.css', { media: 'print' }).addJsFooterFile('/footer.js', { defer: true })
  page.addPreconnect('https://cdn.example.com').addHeaderData('<!-- head -->').addFooterData('<!-- foot -->')
  page.addInlineSetting('shop', 'currency', 'EUR')
  page.assets
    .addStyleSheet('card', '/card.css')
    .addInlineStyleSheet('theme', 'p{color:red}')
    .addJavaScript('map', '/map.js', { 'data-zoom': 4 }, { priority: true })
    .addInlineJavaScript('start', 'start()')
    .addImportMapEntry('lit', '/lit.js')
    .addMedia('lamp.jpg', { width: 40 })
    .removeJavaScript('ads')
  writeJson('page-state.json', page.getState())
}

async function writeBuild() {
  const sources = {
    'card.css': '.card { margin: 7px }',
    'map.css': '.map { height: 9px }',
    'map.ts': "import './map.css'\ndocument.title = 'map'",
  }
  for (const [name, code] of Object.entries(sources)) writeFileSync(join(scratch, name), code)
  await build({ root: scratch, logLevel: 'warn', plugins: [pagewright({ entries: ['card.css', 'map.ts'] })] })
  cpSync(join(scratch, 'dist'), join(folder, 'build'), { recursive: true })
}

try {
  // Fails if this release has its folder already.
  mkdirSync(folder)
  await writeDatabase()
  writePageState()
  await writeBuild()
} finally {
  rmSync(scratch, { recursive: true, force: true })
}
