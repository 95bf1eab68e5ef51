// check-package.js copies this into a folder that holds nothing but the installed package and Express.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import express from 'express'
import { createPagewright } from 'pagewright'
import { pagewright } from 'pagewright/express'
import { asset } from 'pagewright/viewhelpers'

writeFileSync('card.css', '.card { margin: 7px }')
writeFileSync('card.ts', "const state: string = 'card is ready'\ndocument.title = state")

const app = express()
app.use(pagewright(createPagewright({ root: process.cwd() })))
app.get('/', (_, res) => {
  res.assets.addStyleSheet('card', 'card.css')
  asset.script('card.ts')
  res.send('<!doctype html><html><head></head><body><p class="card">Hello</p></body></html>')
})

const server = app.listen(0, '127.0.0.1')
await once(server, 'listening')

async function get(path) {
  const response = await fetch(`http://127.0.0.1:${server.address().port}${path}`)
  assert.equal(response.status, 200, `GET ${path}`)
  return response.text()
}

const [head, body] = (await get('/')).split('</head>')
const stylesheet = /href="([^"]+\.css)"/.exec(head)?.[1]
const script = /src="([^"]+\.js)"/.exec(body)?.[1]
assert.ok(stylesheet, `No stylesheet in the head: ${head}`)
assert.ok(script, `No script in the body: ${body}`)
assert.match(await get(stylesheet), /margin: ?7px/)
const code = await get(script)
assert.match(code, /card is ready/)
assert.doesNotThrow(() => new Function(code), 'The script is still TypeScript.')

console.log(`${process.env.NODE_ENV}: served a page, ${stylesheet} and ${script}`)
server.close()
server.closeAllConnections()
