import express from 'express'
import { pagewright } from 'pagewright/express'
import request from 'supertest'
import { describe, expect, it } from 'vitest'
import { BARE_PAGE, createTestSite, renderSetup } from '../../support/site.ts'

const TEMPLATE = 'page.10 = FLUIDTEMPLATE\npage.10.file = Page.html\n'
const render = (source, { setup = '', ...options } = {}) =>
  renderSetup(TEMPLATE + setup, { files: { 'Page.html': source }, ...options })

describe('ViewHelpers of a site', () => {
  it('know the constants that mean the same here', async () => {
    const source = `{f:constant(name: 'PHP_INT_MAX')} <f:constant name="\\DateTimeInterface::RSS"/>
      <f:constant>TYPO3\\CMS\\Core\\Domain\\Repository\\PageRepository::DOKTYPE_SHORTCUT</f:constant>`
    expect(await render(source)).toMatch(/^9223372036854775807 D, d M Y H:i:s O\s+4$/)
  })

  it('branch on a feature', async () => {
    const source = `<f:feature name="a" then="1" else="0"/>{f:feature(name: 'toString', then: 1, else: 0)}`
    expect(await render(source, { features: { a: true } })).toBe('10')
  })

  it('show each visitor their own branch, also from the cache', async () => {
    const source = `<f:cache key="a"><f:security.ifAuthenticated>in</f:security.ifAuthenticated>
      <f:security.ifHasRole role="7">uid</f:security.ifHasRole>
      <f:security.ifHasRole role="Staff"><f:then>title</f:then></f:security.ifHasRole></f:cache>`
    const { get } = await createTestSite({
      setup: BARE_PAGE + TEMPLATE,
      files: { 'Page.html': source },
      rows: { fe_groups: [{ uid: 7, pid: 1, title: 'Staff' }] },
      groups: () => undefined,
    })
    const words = async (groups) => (await get('/', { groups })).trim().replace(/\s+/g, ' ')
    expect([await words([7]), await words([8]), await words()]).toEqual(['in uid title', 'in', ''])
  })

  it("print each response's own nonce", async () => {
    const files = { 'Page.html': '<i>{f:security.nonce()}</i>' }
    const options = { setup: `page = PAGE\n${TEMPLATE}`, files, extensions: undefined }
    const { site, root } = await createTestSite(options)
    const app = express().use(pagewright({ root, mode: 'production', csp: 'nonce' }), site)
    for (const { text, headers } of [await request(app).get('/'), await request(app).get('/')]) {
      expect(headers['content-security-policy']).toContain(`'nonce-${/<i>(.+)<\/i>/.exec(text)?.[1]}'`)
    }
  })

  it('keep text as text when they pad or encode it', async () => {
    const source = `{data.title -> f:format.padding(padLength: 1)}{f:format.padding(value: data.title, padLength: 1)}
      {f:format.htmlentities(value: data.title)}`
    const html = await render(source, { rows: { pages: [{ uid: 1, title: '<ä>' }] } })
    expect(html).toMatch(/^&lt;ä&gt;&lt;ä&gt;\s+&lt;&auml;&gt;$/)
  })

  it('link a file by its name, and for download', async () => {
    const setup = 'page.10.dataProcessing.10 = files\npage.10.dataProcessing.10.files = 5'
    const source = '<f:link.file file="{files.0}"/><f:link.file file="{files.0}" download="1" filename="a"/>'
    expect(await render(source, { setup })).toBe(
      '<a href="/fileadmin/docs/readme.txt">readme.txt</a><a href="/fileadmin/docs/readme.txt" download="a.txt">a.txt</a>',
    )
  })

  it('refuse a link to an action whose plugin is not named', async () => {
    await expect(render(`{f:uri.action(action: 'list')}`)).rejects.toThrow('"pluginName"')
  })
})

describe("a condition on the language's locale", () => {
  it.each(['== "de-DE"', '=== "de-DE"', 'in ["de-DE"]', '.getCountryCode() == "DE"'])(
    'may be %s',
    async (test) => {
      const setup = `page.10 = TEXT\n[siteLanguage("locale") ${test}]\npage.10.value = yes\n[END]`
      expect(await renderSetup(setup, { url: '/de/' })).toBe('yes')
    },
  )
})

describe('SVG', () => {
  const SVG = 'page.10 = SVG\npage.10.src = fileadmin/a.svg\n'
  const inline = (text) =>
    renderSetup(`${SVG}page.10.renderMode = inline`, { files: { 'fileadmin/a.svg': text } })

  it('is an object by default', async () => {
    expect(await renderSetup(`${SVG}page.10.width = 20`, { files: { 'fileadmin/a.svg': '<svg/>' } })).toBe(
      '<object data="/fileadmin/a.svg" type="image/svg+xml" width="20" height="400"></object>',
    )
  })

  it('is read as editors save it', async () => {
    const shapes = '<linearGradient id="a"/><use xlink:href="#a"/><text>a &amp; b</text>'
    const file = `\ufeff<?xml version="1.0"?>\r\n<!DOCTYPE svg>\r\n<!-- x --><svg viewBox="0 0 1 1"><metadata/>${shapes}</svg>\r\n`
    expect(await inline(file)).toBe(`<svg viewBox="0 0 1 1">${shapes}</svg>`)
  })

  it('brings no script into the page', async () => {
    const attempts = [
      '<script>go()</script>',
      '<g onload="go()" x-init="go()" hx-on:click="go()"/>',
      '<a href=" java\tscript:go()" xlink:href="javascript:go()"/>',
      '<a><set attributeName="href" to="javascript:go()"/></a>',
      '<use href="data:image/svg+xml,go()"/>',
      '<foreignObject><iframe src="javascript:go()"></iframe></foreignObject>',
      '<title><img src="x" onerror="go()"></title>',
      '<style><![CDATA[</style><script>]]></style>',
    ]
    expect(await inline(`<svg>${attempts.join('')}</svg><script>go()</script>`)).toBe(
      '<svg><g/><a/><a/><use/><title/><style>&lt;/style&gt;&lt;script&gt;</style></svg>',
    )
  })

  it('warns of a missing file', async () => {
    const { get, warnings } = await createTestSite({ setup: BARE_PAGE + SVG })
    expect(await get()).toBe('')
    expect(warnings.join()).toContain('fileadmin/a.svg')
  })

  it("gives way to an app's own", async () => {
    expect(await renderSetup(SVG, { contentObjects: { SVG: () => 'own' } })).toBe('own')
  })
})
