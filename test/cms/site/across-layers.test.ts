import express from 'express'
import { createPagewright } from 'pagewright'
import { pagewright } from 'pagewright/express'
import { createSite } from 'pagewright/site'
import { createRecordSync, parseOperations } from 'pagewright/sync'
import { describe, expect, it } from 'vitest'
import { serve } from '../../support/serve.ts'
import { BARE_PAGE, createTestSite, renderSetup } from '../../support/site.ts'
import { buildWithVite, createViteProject, viteConfig } from '../../support/vite.ts'

const ADMIN = { admin: true }

describe('record sync', () => {
  it.each(['site', 'pagewright'])('renews a cached page through the option "%s"', async (option) => {
    const { database, root } = await createTestSite({
      setup: `${BARE_PAGE}page.10 = TEXT\npage.10.field = title`,
    })
    const pw = createPagewright({ root, mode: 'production' })
    const site = createSite({ database, pagewright: pw })
    const sync = createRecordSync({ database, [option]: { site, pagewright: pw }[option] })
    await sync.mappings.add('home', 'pages', 1)
    expect((await site.render('/')).body).toBe('Home')

    const target = { table: 'pages', remoteId: 'home' }
    await sync.run(parseOperations('PATCH', target, { data: { title: 'Start' } }), ADMIN)
    expect((await site.render('/')).body).toBe('Start')
  })
})

describe('a site behind pagewright({ vite: true })', () => {
  it('links and serves the built files in production, from the page cache too', async () => {
    const { database } = await createTestSite()
    const root = createViteProject(8, {
      'vite.config.js': viteConfig({ options: "{ templates: ['*.typoscript'] }" }),
      'setup.typoscript': 'page = PAGE\npage.includeCSS.main = main.css\npage.includeJSFooter.app = app.ts',
      'main.css': 'body { color: red }',
      'app.ts': 'document.title = "built" as string',
    })
    await buildWithVite(root)
    const app = express().use(
      pagewright({ root, mode: 'production', vite: true }),
      createSite({ root, database }),
    )
    const origin = await serve(app)
    const get = async (url) => (await fetch(origin + url)).text()

    const html = await get('/')
    expect(await get(/href="([^"]*main-[^"]+\.css)"/.exec(html)[1])).toContain('color:red')
    expect(await get(/src="([^"]*app-[^"]+\.js)"/.exec(html)[1])).toContain('built')
    expect(await get('/')).toBe(html)
  }, 60_000)
})

describe('the files of a translated record', () => {
  it('are copied from its original, and then are its own', async () => {
    const { get, site } = await createTestSite({
      setup: `${BARE_PAGE}page.10 = RECORDS
        page.10.tables = tt_content
        page.10.source = 2
        page.10.conf.tt_content = FILES
        page.10.conf.tt_content {
          references.fieldName = assets
          renderObj = TEXT
          renderObj.data = file:current:name
        }`,
    })
    const dataHandler = site.dataHandler(ADMIN)
    await dataHandler.run({ cmd: { tt_content: { 2: { localize: 1 } } } })
    const copies = dataHandler.copyMappingArray
    await dataHandler.run({ data: { tt_content: { [copies.tt_content[2]]: { hidden: 0 } } } })
    expect(await get('/de/')).toBe('landscape.jpg')

    await dataHandler.run({
      data: { sys_file_reference: { [copies.sys_file_reference[1]]: { uid_local: 2 } } },
    })
    expect([await get('/'), await get('/de/')]).toEqual(['landscape.jpg', 'portrait.jpg'])
  })
})

describe('the default of a property', () => {
  it.each([
    ['dec_point.field = missing', '1.5'],
    ['dec_point.override = 0\ndec_point = 0', '105'],
    ['dec_point =', '15'],
  ])('stands in only for a stdWrap that gives nothing: %j', async (setting, expected) => {
    const setup = `page.10 = TEXT\npage.10.value = 1.5\npage.10.numberFormat {\ndecimals = 1\n${setting}\n}`
    expect(await renderSetup(setup)).toBe(expected)
  })
})
