import { runInNewContext } from 'node:vm'
import { describe, expect, it } from 'vitest'
import { createTestSite, renderSetup } from '../../../support/site.ts'

const link = (properties) => `page.10 = TEXT\npage.10.value = go\npage.10.typolink {\n${properties}\n}`
const fluid = (source) => `page.10 = FLUIDTEMPLATE
  page.10.template = TEXT
  page.10.template.value = ${source}
  page.10.variables.url = TEXT
  page.10.variables.url.data = GP:url`

describe('typolink', () => {
  it.each([
    'javascript:alert(1)',
    ' JaVaScRiPt:alert(1)',
    'java\tscript:alert(1)',
    'java\nscript:alert(1)',
    '\x01javascript:alert(1)',
    'javascript://example.org/%0Aalert(1)',
    '&#106;avascript&colon;alert(1)',
    '%6Aavascript:alert(1)',
    'vbscript:x',
    'data:text/html,x',
  ])('does not link %j', async (script) => {
    const url = `/?url=${encodeURIComponent(script)}`
    expect(await renderSetup(link('parameter.data = GP:url'), { url })).toBe('go')
    const source =
      '<f:link.external uri="{url}">a</f:link.external><f:link.typolink parameter="{url}">b</f:link.typolink>{f:uri.external(uri: url)}{f:uri.typolink(parameter: url)}'
    expect(await renderSetup(fluid(source), { url })).toBe('ab')
  })

  it.each(['t3://url?url=javascript:alert(1)', '"javascript:alert(1)" _blank', '20'])(
    'does not link a script behind %s',
    async (parameter) => {
      const rows = { pages: [{ uid: 20, pid: 1, doktype: 3, url: 'javascript:alert(1)' }] }
      expect(await renderSetup(link(`parameter = ${parameter}`), { rows })).toBe('go')
    },
  )

  it('keeps stored text inside its attributes, and takes no href from ATagParams', async () => {
    const html = await renderSetup(link('parameter = 2 - - "\\"><b>"\nATagParams = HREF="javascript:x"'))
    expect(html).toBe('<a href="/about" title="&quot;&gt;&lt;b&gt;">go</a>')
  })

  it('passes on the linkVars that are in their range', async () => {
    const setup = `config.linkVars = a(1-3), b(1-3)\n${link('parameter = 2\nadditionalParams = &z[x]=a b\nreturnLast = url')}`
    expect(await renderSetup(setup, { url: '/?a=2&b=9' })).toBe('/about?a=2&z%5Bx%5D=a%20b')
  })

  it('links a record as config.recordLinks says', async () => {
    const handler =
      'config.recordLinks.tt_content.typolink {\nparameter.field = pid\nsection.field = uid\n}\n'
    const to = (uid) =>
      renderSetup(handler + link(`parameter = t3://record?identifier=tt_content&uid=${uid}`))
    expect([await to(5), await to(3)]).toEqual(['<a href="/about#c5">go</a>', 'go'])
  })

  it('comes with a script that opens a protected address', async () => {
    const { get } = await createTestSite({
      setup: `page = PAGE\nconfig.spamProtectEmailAddresses = -3\n${link('parameter = zoe@example.org')}`,
    })
    const html = await get()
    const [, mailtoToken, mailtoVector] = /token="(.*?)" data-mailto-vector="(.*?)"/.exec(html)
    const click = {
      preventDefault() {},
      target: { closest: () => ({ dataset: { mailtoToken, mailtoVector } }) },
    }
    const window = { location: {}, document: { addEventListener: (_, listener) => listener(click) } }
    runInNewContext(/<script>(.*?)<\/script>/s.exec(html)[1], window)
    expect(html).not.toContain('example.org')
    expect(window.location.href).toBe('mailto:zoe@example.org')
  })
})

describe('the attributes of a link', () => {
  it.each(['page pageUid="2"', 'typolink parameter="2"', 'external uri="/about"'])(
    'may be empty in the lists of f:link.%s, as in those of f:image',
    async (start) => {
      const attributes = `title="" additionalAttributes="{download: '', HREF: 'x'}" data="{id: 0}"`
      const html = await renderSetup(
        fluid(`<f:link.${start} ${attributes}>go</f:link.${start.split(' ')[0]}>`),
      )
      expect(html.match(/ [\w-]+="[^"]*"/g).sort()).toEqual([
        ' data-id="0"',
        ' download=""',
        ' href="/about"',
      ])
    },
  )

  it('are read from ATagParams as a browser reads them', async () => {
    const html = await renderSetup(link('parameter = 2\nATagParams = id=a ID="b" data-x=\'&lt;"\' "stray'))
    expect(html).toBe('<a href="/about" id="a" data-x="&lt;&quot;">go</a>')
  })
})
