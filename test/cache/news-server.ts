// A server for processes.test.ts. Its pages say which process rendered which part.
import { createRequire } from 'node:module'
import express from 'express'
import { createPagewright } from 'pagewright'
import { pageCache, pagewright } from 'pagewright/express'
import { createFluid } from 'pagewright/fluid'

const hasLoadedRedis = Object.keys(createRequire(import.meta.url).cache).some((file) =>
  file.includes('ioredis'),
)

const [name, root, redis] = process.argv.slice(2)
const logger = { warn: (warning) => process.send({ warning }), error: console.error }
const pw = createPagewright({ root, cache: { redis }, logger })
const app = express().set('views', root).engine('html', createFluid({ root }).express)
app.locals.process = name
app.use(pagewright(pw))
app.get('/page', pageCache({ tags: ['news'] }), (_, res) => res.send(`page by ${name}`))
app.get('/fragment', (_, res) => res.render('news.html'))
app.get('/flush', (_, res) =>
  pw.cache.flushByTag('news').then(
    () => res.send('flushed'),
    ({ code }) => res.send(`error ${code}`),
  ),
)
const server = app.listen(0, '127.0.0.1', () => process.send({ port: server.address().port, hasLoadedRedis }))
process.on('disconnect', () => process.exit())
