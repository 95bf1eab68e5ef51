import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { createTestSite } from '../../../support/site.ts'
import { CONFIG, openProject, SETUP, SITE } from '../project/open-project.ts'

const LANGUAGES = `${SITE}websiteTitle: Shop
languages:
  - { languageId: 0, title: English, locale: en_US.UTF-8, base: /, hreflang: en }
  - { languageId: 1, title: Deutsch, locale: de_DE.UTF-8, base: /de/, websiteTitle: Laden }
  - { languageId: 2, title: Other, locale: fr_FR.UTF-8, base: /fr/, fallbackType: fallback, fallbacks: '1,0' }
`
const open = (setup = '', options = {}) =>
  openProject({ [CONFIG]: LANGUAGES, [SETUP]: `page = PAGE\n${setup}` }, options)
const withPages = (...pages) => ({ rows: { pages } })
const all = (html, pattern) => [...html.matchAll(pattern)].map((match) => match.slice(1).join(' '))
const canonical = (html) => all(html, /rel="canonical" href="(.*?)"/g).join()
const title = (html) => all(html, /<title>(.*?)</g).join()

describe('the canonical URL', () => {
  it.each([
    ['a script', { canonical_link: 'javascript:alert(1)' }, 'http://localhost/test'],
    ['a hidden page', { canonical_link: 't3://page?uid=12' }, 'http://localhost/test'],
    ["a hidden page's content", { content_from_pid: 12 }, 'http://localhost/test'],
    ['its own content', { content_from_pid: 20 }, 'http://localhost/test'],
    ['content that comes from a third page', { content_from_pid: 4 }, 'http://localhost/about/team'],
  ])('of a page that names %s', async (_name, fields, expected) => {
    const { get } = await open('', withPages({ uid: 20, ...fields }, { uid: 4, content_from_pid: 5 }))
    expect(canonical(await get('/test'))).toBe(expected)
  })

  it('leaves a page with any query in the cache', async () => {
    const { get, queries } = await open()
    await get('/test')
    queries.length = 0
    expect(canonical(await get('/test?utm=1'))).toBe('http://localhost/test')
    expect(queries).toEqual([])
  })

  it('is not written for a site that is made from options, nor are the fields', async () => {
    const { get } = await createTestSite({ setup: 'page = PAGE', ...withPages({ uid: 2, description: 'a' }) })
    expect(await get('/about')).not.toMatch(/canonical|hreflang|description/)
  })
})

describe('languages', () => {
  it('are alternates only where the page is translated', async () => {
    const { get } = await open()
    expect(all(await get('/test'), /hreflang="(.*?)"/g)).toEqual(['en', 'de-DE', 'x-default'])
  })

  it('give the html tag their hreflang, and the header their locale', async () => {
    const { body, headers } = await (await open()).site.render('/test')
    expect(body).toContain('<html lang="en">')
    expect(headers.get('content-language')).toBe('en-US')
  })
})

describe('the title', () => {
  it("starts with the language's websiteTitle", async () => {
    const { get } = await open()
    expect([title(await get('/test')), title(await get('/de/probe'))]).toEqual(['Shop: Test', 'Laden: Probe'])
  })

  it.each([
    ['seo >', 'Test'],
    ['own.provider = own\nown.before = seo', 'Own'],
    ['own.provider = own', 'For search'],
    ['gone.provider = Acme\\Gone\ngone.before = seo', 'For search'],
  ])('comes from the first provider that has one: %j', async (providers, expected) => {
    const { get, warnings } = await open(`config.pageTitleProviders {\n${providers}\n}`, {
      userFunctions: { own: () => 'Own' },
      ...withPages({ uid: 20, seo_title: 'For search' }),
    })
    expect(title(await get('/test'))).toBe(`Shop: ${expected}`)
    expect(warnings.join().includes('no title provider')).toBe(providers.includes('Gone'))
  })
})

describe('meta tags', () => {
  it('of TypoScript beat a field only with replace', async () => {
    const setup = 'page.meta.description = A\npage.meta.description.replace = 1\npage.meta.og:title = B'
    const { get } = await open(setup, withPages({ uid: 20, description: 'C', og_title: 'D' }))
    expect(all(await get('/test'), /"(description|og:title)" content="(.*?)"/g).sort()).toEqual([
      'description A',
      'og:title D',
    ])
  })

  it('keep the size with each visible image, also where two are equal', async () => {
    const reference = { pid: 20, uid_local: 1, uid_foreign: 20, tablenames: 'pages', fieldname: 'og_image' }
    const sys_file_reference = [0, 0, 1].map((hidden, index) => ({ ...reference, uid: 200 + index, hidden }))
    const { get, root } = await open(
      'page.meta.og:image = /logo.png\npage.meta.og:image.attribute = property',
      {
        rows: { pages: [{ uid: 20, og_image: 3 }], sys_file_reference },
      },
    )
    const images = new URL('../../../conformance/cases/fixture-sites/fileadmin/images', import.meta.url)
    cpSync(images, join(root, 'fileadmin/images'), { recursive: true })
    const wide = 'http://localhost/fileadmin/images/wide.jpg'
    const contents = all(await get('/test'), /"og:image(?::width)?" content="(.*?)"/g)
    expect(contents).toEqual([wide, '1200', wide, '1200', '/logo.png'])
  })
})
