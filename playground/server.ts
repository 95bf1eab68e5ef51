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
const app = await createApp({ inspector: true, vite, mode: production ? 'production' : undefined })
const server = createServer(app)

try {
  await once(server.listen(Number(process.env.PORT || DEFAULT_PORT), HOST), 'listening')
} catch (error) {
  // Whoever sets PORT needs that very port.
  if (process.env.PORT || (error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error
  await once(server.listen(0, HOST), 'listening')
}

console.log(`The playground runs at http://${HOST}:${(server.address() as AddressInfo).port}/`)
