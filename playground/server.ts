import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { parseArgs } from 'node:util'
import { createApp } from './app.ts'

const HOST = '127.0.0.1'
const DEFAULT_PORT = 3000

const { vite, production } = parseArgs({
  options: { vite: { type: 'boolean', default: false }, production: { type: 'boolean' } },
}).values
const apiToken = process.env.PAGEWRIGHT_API_TOKEN
const app = await createApp({ inspector: true, vite, apiToken, mode: production ? 'production' : undefined })
const server = createServer(app)

try {
  await once(server.listen(Number(process.env.PORT || DEFAULT_PORT), HOST), 'listening')
} catch (error) {
  // Whoever sets PORT needs that very port.
  if (process.env.PORT || (error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error
  await once(server.listen(0, HOST), 'listening')
}

const origin = `http://${HOST}:${(server.address() as AddressInfo).port}`
console.log(`The playground runs at ${origin}/`)
if (apiToken) {
  console.log(`
Open ${origin}/journal, run this where PAGEWRIGHT_API_TOKEN is set, and reload:

  curl -X PATCH ${origin}/api/pages/journal \\
    -H "Authorization: Bearer $PAGEWRIGHT_API_TOKEN" \\
    -H 'Content-Type: application/json' \\
    -d '{"data":{"title":"Fresh from the kiln"}}'`)
}
