import { once } from 'node:events'
import { join } from 'node:path'
import ejs from 'ejs'
import express from 'express'
import { pagewright } from 'pagewright/express'
import { expect, onTestFinished } from 'vitest'
import { openTab } from '../../support/browser.ts'
import { writeFiles } from '../../support/project.ts'

export const eventually = (read) => expect.poll(read, { timeout: 20_000 })

export const view = (assets, body = '') =>
  `<% ${assets} %><!doctype html><html><head></head><body>${body}</body></html>`

/** An app that renders `views/<name>.ejs` at `/<name>`, and answers an error with its class and code. */
export function createDevApp(root, options = {}) {
  const warnings = []
  const logger = { warn: (text) => warnings.push(text), error: (text) => warnings.push(text) }
  const middleware = pagewright({ root, vite: true, mode: 'development', logger, ...options })
  onTestFinished(() => middleware.close())
  const app = express().set('views', join(root, 'views')).set('view engine', 'ejs')
  app.engine('ejs', ejs.renderFile).use(middleware)
  app.get('/favicon.ico', (_req, res) => res.status(204).end())
  app.get('/:name', (req, res) => res.render(req.params.name, { query: req.query }))
  app.use((error, _req, res, _next) => res.status(500).json({ name: error.name, message: error.message }))
  return { app, middleware, warnings }
}

export async function listen(app, port = 0) {
  const server = app.listen(port, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => {
    server.closeAllConnections()
    server.close()
  })
  return { server, origin: `http://127.0.0.1:${server.address().port}` }
}

/** Opens a page, and waits for its HMR socket. */
export async function visit(url) {
  const { tab, problems } = await openTab()
  const seen = { loads: 0, connections: 0, sockets: [] }
  tab.on('request', (request) => request.isNavigationRequest() && seen.loads++)
  tab.on('websocket', (socket) => seen.sockets.push(socket.url()))
  tab.on('console', (message) => message.text() === '[vite] connected.' && seen.connections++)
  await tab.goto(url)
  await eventually(() => seen.connections).toBeGreaterThan(0)

  const read = (script, argument) => tab.evaluate(script, argument).catch(() => 'between two pages')
  return {
    tab,
    problems,
    seen,
    read,
    style: (selector, name) =>
      read(([selector, name]) => getComputedStyle(document.querySelector(selector))[name], [selector, name]),
    /** Saves files, and waits until the page has reloaded and is connected again. */
    async reloadBy(root, files) {
      const before = seen.connections
      writeFiles(root, files)
      await eventually(() => seen.connections).toBeGreaterThan(before)
      await tab.waitForLoadState()
    },
  }
}
