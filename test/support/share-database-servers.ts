import { once } from 'node:events'
import { createServer } from 'node:http'
import { startServer } from './database-servers.ts'

/** Global setup. Test files run in processes of their own, so they ask here for a server; the first to ask starts it. */
export default async function shareDatabaseServers(project) {
  const servers = new Map()
  const desk = createServer(async (request, response) => {
    const dialect = request.url.slice(1)
    if (!servers.has(dialect)) servers.set(dialect, startServer(dialect))
    try {
      response.end((await servers.get(dialect)).url)
    } catch (error) {
      response.writeHead(500).end(String(error))
    }
  })
  await once(desk.listen(0, '127.0.0.1'), 'listening')
  project.provide('databaseServers', `http://127.0.0.1:${desk.address().port}`)

  return async () => {
    desk.close()
    desk.closeAllConnections()
    await Promise.allSettled([...servers.values()].map(async (server) => (await server).stop()))
  }
}
