import { createPagewright } from 'pagewright'
import { pageCache, pagewright } from 'pagewright/express'
import { expect, it } from 'vitest'
import { describeInBrowser, openTab } from '../../support/browser.ts'
import { createPage } from '../../support/create-page.ts'
import { createApp, EXPRESS_VERSIONS, rawRequest } from '../../support/express-app.ts'
import { serve } from '../../support/serve.ts'
import { DOCUMENT } from '../../support/tags.ts'

it('is absent in production, in fragments and unless it is asked for', () => {
  const injected = (options, html) => createPage({}, options).page.inject(html)
  expect(injected({ inspector: true, mode: 'production' }, DOCUMENT)).toBe(DOCUMENT)
  expect(injected({ inspector: true }, '<p>')).toBe('<p>')
  expect(injected({}, DOCUMENT)).toBe(DOCUMENT)
})

it('gives a total size only when it knows the size of every asset', () => {
  const summaryWith = (source) => {
    const { page } = createPage({ 'a.css': 'a{top:0}' }, { inspector: true })
    page.assets.addStyleSheet('a', source)
    return /<\/strong> (.*?)<\/summary>/.exec(page.inject(DOCUMENT))[1]
  }
  expect(summaryWith('a.css')).toMatch(/^1 asset · \d+ B$/)
  expect(summaryWith('https://cdn.example/a.css')).toBe('1 asset')
})

it.each([
  ['fragments', []],
  ['whole pages', [pageCache()]],
])('counts the same uses on a miss and on a hit of %s', async (_, caches) => {
  const { app, root } = createApp(EXPRESS_VERSIONS[0][1])
  const pw = createPagewright({ root, inspector: true })
  const use = (page, name, times) => {
    for (let done = 0; done < times; done++) page.assets.addStyleSheet(name, `/${name}.css`)
    return ''
  }
  pw.holes.define('cart', (page) => use(page, 'cart', 2))
  app.use(pagewright(pw), ...caches).get('/', async (_, res) => {
    use(res.page, 'card', 1)
    const body = await res.page.cached(
      'list',
      {},
      async (list) => use(list, 'card', 3) + (await list.hole('cart')),
    )
    res.send(DOCUMENT.replace('<body>', `<body>${body}`))
  })
  const origin = await serve(app)
  for (const outcome of ['miss', 'hit']) {
    const { text } = await rawRequest(origin)
    const rows = [...text.matchAll(/<\/i>(\w+)<td>head<td>code<td>(\d+)/g)]
    expect(rows.map(([, name, count]) => `${name} ${count}`)).toEqual(['card 4', 'cart 2'])
    expect(text).toContain(`cache ${outcome}`)
  }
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
