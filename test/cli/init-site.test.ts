import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createDatabase } from 'pagewright/database'
import { createSite } from 'pagewright/site'
import { expect, it, onTestFinished } from 'vitest'
import { createProject } from '../support/project.ts'
import { cli } from './cli.ts'

it('writes a site in two languages, with an image, a 404 page and a content file that sync applies', async () => {
  const root = createProject()
  const run = (line) => cli(line.split(' '), { cwd: root })
  await run('init --site')
  await run('migrate')
  const sync = () => run('sync upsert --file content/content.yaml')
  expect(await sync()).toEqual({ code: 0, stdout: '21 created.\n', stderr: '' })
  expect((await run('check')).stdout).toMatch(/ 0 errors, 0 warnings/)

  const database = createDatabase({ url: `sqlite:${join(root, 'site.sqlite')}` })
  onTestFinished(() => database.close())
  const logger = { warn: (text) => expect.fail(text), error: (text) => expect.fail(text) }
  const site = createSite({ root, database, mode: 'development', logger })
  expect((await site.render('/')).body).toMatch(/<img [^>]*valley\.jpg[^>]*alt="Green hills/)
  expect((await site.render('/de/')).body).toMatch(/alt="Grüne Hügel.*Erstellt mit/s)
  expect(await site.render('/de/nichts')).toMatchObject({
    status: 404,
    body: expect.stringContaining('Zur Startseite'),
  })
  expect((await site.render('/sitemap.xml')).body).toContain('<sitemapindex')

  const file = join(root, 'content/content.yaml')
  writeFileSync(file, readFileSync(file, 'utf8').replace('Who we are', 'Who I am'))
  expect((await sync()).stdout).toBe('20 unchanged, 1 updated.\n')
  expect((await site.render('/about')).body).toContain('Who I am')
})

it('refuses the options of an app beside --site', async () => {
  expect(await cli(['init', '--site', '--vite'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Leave out --vite'),
  })
})
