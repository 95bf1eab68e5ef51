// A process for other-processes.test.ts. It hides a record, leaves the site that it has used open, and must still end.
import { DataHandler } from 'pagewright/data-handler'
import { createDatabase } from 'pagewright/database'
import { createSite } from 'pagewright/site'

const database = createDatabase({ url: process.argv[2] })
await createSite({ database, setup: { text: 'page = PAGE' }, mode: 'production' }).render('/')
await new DataHandler(database, { user: { admin: true } }).run({ data: { tt_content: { 1: { hidden: 1 } } } })
