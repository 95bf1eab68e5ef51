import type { FastifyInstance } from 'fastify'
import { DEFAULT_BASE } from '../../options.ts'
import type { Pagewright } from '../../pagewright.ts'

const ownersByServer = new WeakMap<object, Map<string, Pagewright>>()

/** Inside another plugin, hooks run only for URLs that have a route. These routes are there to make them run. */
export function addFileRoutes(app: FastifyInstance, pw: Pagewright): void {
  if (app.pluginName.split(' -> ')[0] === 'fastify') return
  const owners = ownersByServer.get(app.server) ?? new Map<string, Pagewright>()
  ownersByServer.set(app.server, owners)
  // The plugin's prefix, and a proxy, may each take a part of the base.
  const steps = pw.settings.basePath.split('/').filter(Boolean)
  for (const path of new Set([
    DEFAULT_BASE,
    ...steps.map((_, start) => `/${steps.slice(start).join('/')}/`),
  ])) {
    const url = `${app.prefix}${path}*`
    const owner = owners.get(url)
    owner?.serveFilesOf(pw)
    if (app.hasRoute({ method: 'GET', url })) continue
    owners.set(url, pw)
    app.get(`${path}*`, { schema: { hide: true } as object }, (_request, reply) => reply.callNotFound())
  }
}
