import express from 'express'
import { createDatabase } from '../../../src/cms/database/index.ts'
import { RecordOperationInvocationEvent, recordApi } from '../../../src/cms/sync/index.ts'
import { EventDispatcher } from '../../../src/events/index.ts'
import { LANGUAGES } from './catalogue.ts'

const [url, killAfter] = process.argv.slice(2)
const database = createDatabase({ url })
const events = new EventDispatcher()
let written = 0
// From inside, the kill is sure to hit an open transaction.
events.on(RecordOperationInvocationEvent, () => {
  if (++written === Number(killAfter)) process.kill(process.pid, 'SIGKILL')
})

const api = recordApi({
  database,
  events,
  languages: LANGUAGES,
  tokens: { [process.env.TOKEN]: { admin: true } },
})
const server = express()
  .use(api)
  .listen(0, '127.0.0.1', () => process.send(server.address().port))
process.on('disconnect', () => process.exit())
