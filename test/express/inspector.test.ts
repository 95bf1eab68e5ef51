import { pagewright } from 'pagewright/express'
import { expect, it } from 'vitest'
import { describeInBrowser, openTab } from '../support/browser.ts'
import { createPage } from '../support/create-page.ts'
import { createApp, EXPRESS_VERSIONS } from '../support/express-app.ts'
import { serve } from '../support/serve.ts'
import { DOCUMENT } from '../support/tags.ts'

it('is absent in production, in fragments and unless it is asked for', () => {
  const injected = (options, html) => createPage({}, options).page.inject(html)
  expect(injected({ inspector: true, mode: 'production' }, DOCUMENT)).toBe(DOCUMENT)
  expect(injected({ inspector: true }, '<p>')).toBe('<p>')
  expect(injected({}, DOCUMENT)).toBe(DOCUMENT)
})

describeInBrowser('the inspector', () => {
  it.each(['nonce', 'hash'])('lists assets, cache hits and a conflict under a %s policy', async (csp) => {
    const { app, root } = createApp(EXPRESS_VERSIONS[0][1], { 'a.css': 'a{top:0}', 'b.css': 'b{top:0}' })
    const warnings = []
    const logger = { warn: (message) => warnings.push(message), error() {} }
    app.use(pagewright({ root, csp, logger, inspector: true })).get('/', async (_, res) => {
      res.assets.addStyleSheet('<card>', 'a.css', {}, { declaredIn: 'one.ejs' })
      res.assets.addStyleSheet('<card>', 'b.css', {}, { declaredIn: 'two.ejs' })
      res.assets.addInlineJavaScript('boot', 'self.a = 1')
      for (const _ of [1, 2]) await res.page.cached('teaser', { ttl: 60 }, async () => '')
      res.send(DOCUMENT)
    })
    const { tab, problems } = await openTab()
    await tab.goto(await serve(app))
    await tab.getByText('2 assets').click()

    const rows = await tab.locator('tbody tr').allInnerTexts()
    expect(rows.map((row) => row.trim().split('\t'))).toEqual([
      ['css<card>', 'head', 'one.ejs, two.ejs', '2', expect.stringMatching(/^\d+ B$/)],
      ['jsboot', 'footer, inline', 'code', '1', '10 B'],
    ])
    expect(await tab.locator('li').allInnerTexts()).toEqual(['cache miss: teaser', 'cache hit: teaser'])
    expect([await tab.getByRole('alert').innerText()]).toEqual(warnings)
    expect([warnings[0], problems]).toEqual([expect.stringContaining('different sources: a.css, b.css'), []])
  })
})
