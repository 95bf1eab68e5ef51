import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import express from 'express'
import { createPagewright } from 'pagewright'
import { pagewright } from 'pagewright/express'
import { afterAll, beforeAll } from 'vitest'
import { serve } from '../../support/serve.ts'
import { DOCUMENT, parseTags } from '../../support/tags.ts'
import { buildWithVite, createViteProject } from '../../support/vite.ts'

/** Too large for Vite to turn into a data URL. */
export const IMAGE = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><!--${'x'.repeat(5000)}--></svg>`

/** One build for all tests of a suite. `prepare` runs before it and `finish` after it. */
export function sharedBuild(version, files, { prepare, finish } = {}) {
  const project = {}
  let remove
  beforeAll(async () => {
    project.root = createViteProject(version, files, (cleanUp) => {
      remove = cleanUp
    })
    prepare?.(project.root)
    await buildWithVite(project.root)
    finish?.(project.root)
  })
  afterAll(() => remove())
  return project
}

export function production(root, options = {}) {
  return createPagewright({ root, mode: 'production', vite: true, ...options })
}

/** The elements of a page on which `declare(assets, page)` has run, and its URLs by their role. */
export function render(pw, declare) {
  const page = pw.createPage()
  declare(page.assets, page)
  const { head, body } = parseTags(page.inject(DOCUMENT))
  const tags = [...head, ...body]
  const links = (rel) => tags.filter((tag) => tag.attributes.rel === rel).map((tag) => tag.attributes.href)
  const scripts = tags.flatMap((tag) => tag.attributes.src ?? [])
  return { head, body, tags, scripts, styles: links('stylesheet'), preloads: links('modulepreload') }
}

export function builtText(root, url) {
  return readFileSync(join(root, 'dist', decodeURI(url.slice(url.lastIndexOf('assets/')))), 'utf8')
}

/** Serves one page at `<mount>/deep/page`, and gives the origin. */
export function serveSite(pw, declare = () => {}, { mount = '/', body = '' } = {}) {
  const site = express().use(pagewright(pw))
  site.get('/deep/page', (_req, res) => {
    declare(res.assets, res.page)
    res.send(`<!doctype html><html><head></head><body>${body}</body></html>`)
  })
  site.use((_req, res) => res.status(418).send('the app'))
  return serve(express().use(mount, site))
}
