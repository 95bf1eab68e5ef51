// A site with the record API. It tells its port, and ends with its parent.
import type { AddressInfo } from 'node:net'
import express from 'express'
import { createDatabase } from 'pagewright/database'
import { createSite } from 'pagewright/site'
import { recordApi } from 'pagewright/sync'
import { LANGUAGES } from './workloads.ts'

const SETUP = `
page = PAGE
page.10 < styles.content.get
tt_content.text = TEXT
tt_content.text.field = header
`

const [root = '', url = '', token = ''] = process.argv.slice(2)
const database = createDatabase({ url })
await database.migrate()
const site = createSite({ root, database, languages: LANGUAGES, setup: { text: SETUP } })
const elements = Array.from({ length: 10 }, (_, index) => [
  `NEW${index}`,
  { pid: 'NEWhome', header: 'Welcome' },
])
await site.dataHandler({ admin: true }).run({
  data: {
    pages: { NEWhome: { pid: 0, title: 'Home', hidden: 0 } },
    tt_content: Object.fromEntries(elements),
  },
})

const server = express()
  .use('/api', recordApi({ database, site, tokens: { [token]: { admin: true } } }))
  .use(site)
  .listen(0, '127.0.0.1', () => process.send?.((server.address() as AddressInfo).port))
process.on('disconnect', () => process.exit())
