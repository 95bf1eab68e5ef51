import express from 'express'
import { pagewright } from '../../../src/adapters/express/public.ts'

// Run as a process of its own: prints its origin, and closes its server when its input ends.
const app = express().use(
  pagewright({ root: process.argv[2], vite: true, logger: { warn() {}, error() {} } }),
)
app.get('/', (_req, res) => {
  res.assets.addJavaScript('a', 'a.ts')
  res.send('<!doctype html><title>Hi</title>')
})
const server = app.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`))
process.stdin.resume().on('end', () => server.close())
