import helmet from 'helmet'
import { createPagewright } from 'pagewright'
import { pagewright } from 'pagewright/express'
import { describe, expect, it } from 'vitest'
import { describeInBrowser, openTab } from '../../support/browser.ts'
import { createApp, EXPRESS_VERSIONS, rawRequest } from '../../support/express-app.ts'
import { serve } from '../../support/serve.ts'
import { parseTags } from '../../support/tags.ts'

const [[, express]] = EXPRESS_VERSIONS
const PAGE = '<!doctype html><html><head></head><body><p>x</p></body></html>'

async function start(csp, register, { middleware = [], html = PAGE, files, mode } = {}) {
  const { app, root } = createApp(express, files)
  app.use(pagewright({ root, csp, mode }), ...middleware)
  app.get('/', (_, res) => {
    register(res.assets, res)
    res.send(html)
  })
  return serve(app)
}

const inline = (assets) => assets.addInlineJavaScript('a', 'run()')
const policyOf = ({ headers }) => headers['content-security-policy']
const directive = (response, name) =>
  policyOf(response)
    .split(/; ?/)
    .find((part) => part.startsWith(`${name} `))

describe('nonce', () => {
  it("is new for each response and only on the page's own tags", async () => {
    const origin = await start(
      'nonce',
      (assets) => inline(assets).addInlineJavaScript('b', 'optOut()', {}, { useNonce: false }),
      { html: PAGE.replace('<p>x</p>', '<script>foreign()</script>') },
    )
    const [first, second] = [await rawRequest(origin), await rawRequest(origin)]
    const nonce = /'nonce-([^']+)'/.exec(policyOf(first))[1]
    expect(parseTags(first.text).body.map(({ attributes }) => attributes.nonce)).toEqual([
      undefined,
      nonce,
      undefined,
    ])
    expect(policyOf(second)).not.toContain(nonce)
  })

  it("can be the app's own, set by later middleware", async () => {
    const own = (_, res, next) => {
      res.locals.cspNonce = 'b3du'
      next()
    }
    const response = await rawRequest(
      await start({ nonce: (_, res) => res.locals.cspNonce }, inline, { middleware: [own] }),
    )
    expect([response.text, policyOf(response)]).toEqual([
      expect.stringContaining('nonce="b3du"'),
      expect.stringContaining("'nonce-b3du'"),
    ])
  })

  it('goes on the tags without a header after setNonce() alone', async () => {
    const response = await rawRequest(
      await start(undefined, (assets, res) => inline(assets, res.page.setNonce('abc'))),
    )
    expect([response.text, policyOf(response)]).toEqual([expect.stringContaining('nonce="abc"'), undefined])
  })

  it('refuses a nonce that could leave its attribute or directive', () => {
    expect(() => createPagewright().createPage().setNonce(`x' 'unsafe-inline`)).toThrow('must be base64')
  })

  it('answers a conditional GET in full, even when the body is the same', async () => {
    const origin = await start('nonce', () => {})
    const { headers } = await rawRequest(origin)
    expect((await rawRequest(origin, { headers: { 'if-none-match': headers.etag } })).status).toBe(200)
  })
})

it('gives the same page and header each time with hashes', async () => {
  const origin = await start('hash', inline)
  const [first, second] = [await rawRequest(origin), await rawRequest(origin)]
  expect([second.text, policyOf(second)]).toEqual([first.text, policyOf(first)])
  expect(directive(first, 'script-src')).toMatch(/^script-src 'self' 'sha256-[^']+'$/)
})

it('allows the origins of external assets, and nothing that a URL smuggles in', async () => {
  const origin = await start('hash', (assets) => {
    assets
      .addJavaScript('a', 'https://cdn.example:8443/a.js?x=;img-src *')
      .addJavaScript('b', 'https://a;b/x.js')
    assets.addJavaScript('c', 'data:text/javascript,1').addStyleSheet('d', '//fonts.example/d.css')
    assets
      .addImportMapEntry('lit', 'https://esm.example/lit')
      .addJavaScript('e', '//e.example/', {}, { useNonce: false })
  })
  const response = await rawRequest(origin)
  expect(
    directive(response, 'script-src')
      .replace(/ 'sha256[^']+'/, '')
      .split(' ')
      .sort(),
  ).toEqual(["'self'", 'https://cdn.example:8443', 'https://esm.example', 'script-src'].sort())
  expect(directive(response, 'style-src')).toBe("style-src 'self' fonts.example")
})

it("extends helmet's policy, and leaves its 'unsafe-inline' working", async () => {
  const response = await rawRequest(await start('nonce', inline, { middleware: [helmet()] }))
  expect(directive(response, 'script-src')).toMatch(/^script-src 'self' 'nonce-[^']+'$/)
  expect(directive(response, 'style-src')).toBe("style-src 'self' https: 'unsafe-inline'")
  expect(directive(response, 'frame-ancestors')).toBe("frame-ancestors 'self'")
})

it.each([
  ["default-src 'none'", "default-src 'none'; script-src N; style-src N"],
  ["script-src-elem a.example; style-src 'none'", 'script-src-elem a.example N; style-src N'],
  ['img-src *', "img-src *; script-src 'self' N; style-src 'self' N"],
  ['img-src *, default-src b', 'img-src *, default-src b; script-src b N; style-src b N'],
])('extends %s', (existing, expected) => {
  const page = createPagewright({ csp: 'nonce' }).createPage().setNonce('n')
  expect(page.getContentSecurityPolicy(existing)).toBe(expected.replaceAll('N', "'nonce-n'"))
})

it('can be report-only, with further directives', async () => {
  const { headers } = await rawRequest(
    await start({ reportOnly: true, directives: { 'report-uri': ['/csp'] } }, inline),
  )
  expect(headers['content-security-policy']).toBeUndefined()
  expect(headers['content-security-policy-report-only']).toMatch(/'nonce-.*; report-uri \/csp$/)
})

it.each(['strict', { nonce: 'fixed' }, { directives: { 'img-src': ['a; b'] } }, { reportonly: true }])(
  'refuses the option %j',
  (csp) => {
    expect(() => createPagewright({ csp })).toThrow(/csp/)
  },
)

describeInBrowser('in Chromium', () => {
  it.each([
    ['nonce', 'development'],
    ['hash', 'development'],
    ['hash', 'production'],
  ])('runs every kind of asset under %s in %s with no violation', async (csp, mode) => {
    const files = {
      'module.ts': 'import "./dep.ts"; import "./a.css"; ran.push("module")',
      'dep.ts': 'ran.push("dep"); export {}',
      'classic.js': 'ran.push("classic")',
      'a.css': 'p { color: rgb(1, 2, 3) }',
    }
    const register = (assets, res) => {
      res.page.addJsInlineCode('first', 'var ran = ["ü</script>"]\r\n').addInlineSetting('a', 'b', 1)
      assets.addJavaScriptModule('module', 'module.ts').addJavaScript('c', 'classic.js', {}, { inline: true })
      assets.addInlineStyleSheet('s', 'p {\r\n margin: 7px }')
    }
    const { tab, problems } = await openTab()
    await tab.goto(await start(csp, register, { files, mode }))
    const seen = await tab.evaluate(
      '[ran, Pagewright.settings.a.b, ...["color", "margin"].map((name) => getComputedStyle(document.querySelector("p"))[name])]',
    )
    expect([seen, problems]).toEqual([
      [['ü</script>', 'classic', 'dep', 'module'], 1, 'rgb(1, 2, 3)', '7px'],
      [],
    ])
  })

  it.each(['nonce', 'hash'])('blocks a foreign script under %s', async (csp) => {
    const { tab, problems } = await openTab()
    await tab.goto(
      await start(csp, () => {}, { html: PAGE.replace('x', '<script>self.foreign = 1</script>') }),
    )
    expect([await tab.evaluate('self.foreign'), problems.length]).toEqual([undefined, 1])
  })
})
