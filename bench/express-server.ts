// One contestant of the Express benchmark, in a process of its own: AsyncLocalStorage slows the whole process
// that uses it, and bare Express must not pay for that.
import { readFileSync } from 'node:fs'
import type { AddressInfo } from 'node:net'
import express, { type Express } from 'express'
import { registerUses, type SamplePage } from './sample-page.ts'

export interface ServerJob extends SamplePage {
  readonly finished: string
}

const CONTESTANTS = {
  async bare(app, { finished }) {
    app.get('/', (_, res) => void res.send(finished))
  },
  async middleware(app, { root, html, uses }) {
    const { pagewright } = await import('pagewright/express')
    app.use(pagewright({ root, mode: 'production' }))
    app.get('/', (_, res) => {
      registerUses(res.assets, uses)
      res.send(html)
    })
  },
  async 'page cache'(app, { root, html, uses }) {
    const { pageCache, pagewright } = await import('pagewright/express')
    app.use(pagewright({ root, mode: 'production' }))
    app.get('/', pageCache(), (_, res) => {
      registerUses(res.assets, uses)
      res.send(html)
    })
  },
} satisfies Record<string, (app: Express, job: ServerJob) => Promise<void>>

export type Contestant = keyof typeof CONTESTANTS

const [name, jobFile = ''] = process.argv.slice(2)
const app = express()
await CONTESTANTS[name as Contestant](app, JSON.parse(readFileSync(jobFile, 'utf8')))
const server = app.listen(0, '127.0.0.1', () => process.send?.((server.address() as AddressInfo).port))

process.on('disconnect', () => process.exit())
process.on('message', () => {
  gc?.()
  process.send?.(process.memoryUsage().heapUsed)
})
