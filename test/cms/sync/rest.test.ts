import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { createPagewright } from 'pagewright'
import { createDatabase } from 'pagewright/database'
import { pagewright } from 'pagewright/express'
import {
  createRecordSync,
  HttpRequestRouterHandleByEvent,
  HttpResponseEvent,
  RequestError,
  recordApi,
} from 'pagewright/sync'
import { describe, expect, it, onTestFinished } from 'vitest'
import { EXPRESS_VERSIONS, rawRequest } from '../../support/express-app.ts'
import { createProject } from '../../support/project.ts'
import { serve } from '../../support/serve.ts'

const [[, express5]] = EXPRESS_VERSIONS
const tokens = { secret: { admin: true }, editor: { tables: ['tt_content'], pages: [1] } }
const page = (title) => ({ data: { pid: 0, title } })
const batchOf = (...ids) => ({ data: Object.fromEntries(ids.map((id) => [id, { pid: 0, title: id }])) })

async function newDatabase() {
  const database = createDatabase({ url: 'sqlite::memory:' })
  onTestFinished(() => database.close())
  await database.migrate()
  return database
}

async function start({ express = express5, before, ...options } = {}) {
  const database = await newDatabase()
  const api = recordApi({ database, tokens, ...options })
  const app = express()
  if (before) app.use(before)
  const url = `${await serve(app.use('/api', api))}/api`

  async function send(method, path, json, headers = {}) {
    const body = typeof json === 'string' || Buffer.isBuffer(json) ? json : JSON.stringify(json)
    const length = headers['transfer-encoding'] ? {} : { 'content-length': Buffer.byteLength(body ?? '') }
    const usual = { authorization: 'Bearer secret', 'content-type': 'application/json', ...length }
    const answer = await rawRequest(url + path, { method, body, headers: { ...usual, ...headers } })
    expect(answer.headers['content-type']).toBe('application/json; charset=utf-8')
    const parsed = JSON.parse(answer.text)
    expect(parsed.success).toBe(answer.status < 300)
    return { ...answer, body: parsed }
  }
  const status = async (...request) => (await send(...request)).status
  const titles = async () => {
    const sql = 'SELECT title FROM pages WHERE deleted = 0 ORDER BY title'
    return (await database.getConnectionForTable('pages').executeQuery(sql)).fetchFirstColumn()
  }
  return { api, database, url, send, status, titles }
}

describe.each(EXPRESS_VERSIONS)('recordApi() in %s', (_, express) => {
  describe.each([
    ['alone', undefined],
    ['behind express.json()', express.json()],
    ['behind express.raw()', express.raw({ type: '*/*' })],
  ])('%s', (_, before) => {
    it('creates with POST, updates with PUT, does either with PATCH and deletes with DELETE', async () => {
      const { status, titles } = await start({ express, before })
      expect(await status('POST', '/pages/a', page('A'))).toBe(200)
      expect(await status('PUT', '/pages/a', page('A2'))).toBe(200)
      expect(await status('PATCH', '/pages/b', page('B'))).toBe(200)
      expect(await status('PATCH', '/pages/b/?x=1', page('B2'))).toBe(200)
      expect(await titles()).toEqual(['A2', 'B2'])
      expect(await status('DELETE', '/pages/a')).toBe(200)
      expect(await titles()).toEqual(['B2'])
    })

    it('reads a BOM, and any ID in the path or in a batch', async () => {
      const { status, titles } = await start({ express, before })
      expect(await status('POST', '/pages/T%C3%B6pfe%2F1', `\uFEFF${JSON.stringify(page('Ü'))}`)).toBe(200)
      expect(await status('POST', '/pages/__proto__', page('P'))).toBe(200)
      expect(await status('PUT', '/pages', batchOf('Töpfe/1', '__proto__'))).toBe(200)
      expect(await status('POST', '', { data: { pages: batchOf('C').data } })).toBe(200)
      expect(await titles()).toEqual(['C', 'Töpfe/1', '__proto__'])
      expect({}.title).toBeUndefined()
    })

    it('answers 413 past a limit', async () => {
      const { status, titles } = await start({ express, before, limits: { bodySize: 200, batchLength: 2 } })
      expect(await status('POST', '/pages/a', page('x'.repeat(200)))).toBe(413)
      expect(await status('POST', '/pages', batchOf('A', 'B', 'C'))).toBe(413)
      expect(await status('POST', '/pages', batchOf('A', 'B'))).toBe(200)
      expect(await titles()).toEqual(['A', 'B'])
    })
  })
})

describe('recordApi()', () => {
  it('gives each mistake its status, and writes nothing', async () => {
    const { send, status, titles } = await start()
    await send('POST', '/pages/a', page('A'))
    const deep = `{"data":{},"metaData":{"a":${'['.repeat(10_000)}${']'.repeat(10_000)}}}`
    for (const body of ['{"data":', '', '[]', 'null', { title: 'B' }, deep])
      expect(await status('POST', '/pages/b', body)).toBe(400)
    expect(await status('POST', '/pages/100%', page('B'))).toBe(400)
    expect(await status('POST', '/pages/b', page('B'), { authorization: 'bearer editor' })).toBe(403)
    for (const path of ['/pages/b', '/nothing/b', '/__proto__/b', '/pages//de', '/pages/a/de/more'])
      expect([path, await status('PUT', path, page('B'))]).toEqual([path, 404])
    expect(await status('POST', '/pages/a', page('B'))).toBe(409)
    expect(await status('POST', '/pages/b', page('B'), { 'content-encoding': 'gzip' })).toBe(415)
    for (const data of [{ title: 'x'.repeat(5000) }, { titel: 'B' }, { ['__proto__']: { title: 'B' } }])
      expect(await status('PUT', '/pages/a', { data })).toBe(422)
    expect(await titles()).toEqual(['A'])
  })

  it('writes all of a batch or nothing, and names the record that failed', async () => {
    const { send, titles } = await start()
    const { status, body } = await send('POST', '/pages', {
      data: { a: { pid: 0, title: 'A' }, b: { pid: 0, titel: 'B' } },
    })
    expect(status).toBe(422)
    expect(body).toMatchObject({ table: 'pages', remoteId: 'b', message: expect.stringContaining('titel') })
    expect(await titles()).toEqual([])
  })

  it('takes a batch of deletes again, and answers 404 only for a single record', async () => {
    const { send, status, titles } = await start()
    const outcomes = async (...data) =>
      (await send('DELETE', '/pages', { data })).body.results.map(({ outcome }) => outcome)
    await send('POST', '/pages', batchOf('A', 'B', 'C', 'D'))
    expect(await outcomes('A', 'B')).toEqual(['deleted', 'deleted'])
    expect(await outcomes('A', 'B', 'C')).toEqual(['unchanged', 'unchanged', 'deleted'])
    expect(await status('DELETE', '/pages/A')).toBe(404)
    expect(await status('DELETE', '/pages', { data: ['A'] }, { authorization: 'Bearer editor' })).toBe(403)
    expect(await titles()).toEqual(['D'])
  })

  it('has room for the largest file that the sync takes', async () => {
    const storage = createProject({})
    const { status } = await start({ storage })
    const upload = (name, size) => ({ data: { name, fileData: Buffer.alloc(size, 'a').toString('base64') } })
    expect(await status('POST', '/sys_file/a', upload('a.txt', 10 * 2 ** 20))).toBe(200)
    expect(readFileSync(join(storage, 'a.txt')).length).toBe(10 * 2 ** 20)
    expect(await status('POST', '/sys_file/b', upload('b.txt', 10 * 2 ** 20 + 1))).toBe(413)
  })

  it('names the methods that it allows', async () => {
    const { status, headers } = await (await start()).send('GET', '/pages/a')
    expect([status, headers.allow]).toEqual([405, 'POST, PUT, PATCH, DELETE'])
  })

  it('counts a body that does not say how long it is', async () => {
    const { status } = await start({ limits: { bodySize: 200 } })
    const chunked = { 'transfer-encoding': 'chunked' }
    expect(await status('POST', '/pages/a', page('x'.repeat(500_000)), chunked)).toBe(413)
    expect(await status('POST', '/pages/a', page('A'), chunked)).toBe(200)
  })

  it('says so when an earlier parser took the JSON for a form', async () => {
    const { send } = await start({ before: express5.urlencoded() })
    const form = { 'content-type': 'application/x-www-form-urlencoded' }
    expect((await send('POST', '/pages/a', page('A'), form)).body.message).toContain('application/json')
  })

  it('logs an internal failure and tells the sender nothing of it', async () => {
    const logged = []
    const { send, database } = await start({ logger: { warn() {}, error: (line) => logged.push(line) } })
    await database.getConnectionForTable('pages').executeStatement('DROP TABLE {#pages}')
    const { status, text } = await send('POST', '/pages/a', page('A'))
    expect(status).toBe(500)
    expect(text).not.toMatch(/pages|table|\.ts/)
    expect(logged).toEqual([expect.stringContaining('no such table')])
  })

  it('flushes the cache of the pagewright() before it', async () => {
    const pw = createPagewright({ root: createProject({}), mode: 'production' })
    const { send } = await start({ before: pagewright(pw) })
    const teaser = (html) => pw.createPage().cached('teaser', { ttl: 60, tags: ['pages'] }, () => html)
    await teaser('old')
    expect(await teaser('new')).toBe('old')
    await send('POST', '/pages/a', page('A'))
    expect(await teaser('new')).toBe('new')
  })

  it('serves a sync that the app made itself', async () => {
    const sync = createRecordSync({ database: await newDatabase() })
    const { api, status } = await start({ sync, database: undefined })
    expect(api.events).toBe(sync.events)
    expect(await status('POST', '/pages/a', page('A'))).toBe(200)
  })
})

describe('the tokens of recordApi()', () => {
  it.each(['', 'Bearer', 'Bearer secre', 'Bearer secrets', 'Basic secret', 'Bearer constructor'])(
    'answers 401 to the header "%s"',
    async (authorization) => {
      const { status, headers } = await (await start()).send('POST', '/pages/a', page('A'), { authorization })
      expect(status).toBe(401)
      expect(headers['www-authenticate']).toMatch(/^Bearer realm=/)
    },
  )

  it('answers 401 without waiting for the body', async () => {
    const pending = request(`${(await start()).url}/pages/a`, { method: 'POST' })
    pending.write('{')
    const [response] = await once(pending, 'response')
    pending.destroy()
    expect(response.statusCode).toBe(401)
  })

  it.each([
    [{}, 'without tokens'],
    [{ tokens: {} }, 'without tokens'],
    [{ tokens: ['secret'] }, 'without tokens'],
    [{ tokens: { undefined: { admin: true } } }, 'environment variable'],
    [{ tokens: { 'secret\n': { admin: true } } }, 'line breaks'],
    [{ tokens: { secret: {} } }, 'needs a user'],
    [{ tokens, limits: { bodySize: '1mb' } }, 'limits.bodySize'],
    [{ tokens, limts: {} }, 'limts'],
    [{ tokens, sync: {} }, 'either'],
  ])('refuses to start with %j', async (options, message) => {
    const database = await newDatabase()
    expect(() => recordApi({ database, ...options })).toThrow(message)
  })
})

describe('the HTTP events', () => {
  it('let a listener change the path and the request', async () => {
    const { api, status, titles } = await start()
    api.events.on(HttpRequestRouterHandleByEvent, (event) => {
      event.setEntryPointParts(['pages', event.getEntryPointParts()[1]])
      event.setRequest({ ...event.getRequest(), body: page(event.getRequest().body.name) })
    })
    expect(await status('POST', '/products/a', { name: 'Mug' })).toBe(200)
    expect(await titles()).toEqual(['Mug'])
  })

  it('let a listener refuse a request, and another change the answer', async () => {
    const { api, send } = await start()
    api.events.on(HttpRequestRouterHandleByEvent, () => {
      throw new RequestError(1, 'Closed today.', { status: 403 })
    })
    api.events.on(HttpResponseEvent, (event) => {
      event.setResponse({ ...event.getResponse(), headers: { 'Retry-After': '60' } })
    })
    const { status, headers, body } = await send('POST', '/pages/a', page('A'))
    expect([status, headers['retry-after'], body.message]).toEqual([403, '60', 'Closed today.'])
  })

  it('answers 500 when the answer of a listener cannot be sent', async () => {
    const { api, status } = await start({ logger: { warn() {}, error() {} } })
    api.events.on(HttpResponseEvent, (event) => event.setResponse(undefined))
    expect(await status('POST', '/pages/a', page('A'))).toBe(500)
  })
})
