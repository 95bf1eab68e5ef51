// A process that runs the data maps it is sent, all at once. With `dieAt`, it is killed before a statement with that text.
import { once } from 'node:events'
import { DataHandler } from '../../../src/cms/data-handler/index.ts'
import { createDatabase } from '../../../src/cms/database/index.ts'

const database = createDatabase({ url: process.argv[2] })
await database.migrate()
process.send('ready')

const [{ maps, dieAt }] = await once(process, 'message')
database.onQuery(({ sql }) => {
  if (dieAt && sql.includes(dieAt)) process.kill(process.pid, 'SIGKILL')
})
await Promise.all(maps.map((data) => new DataHandler(database, { user: { admin: true } }).run({ data })))
await database.close()
process.disconnect()
