import { describe, expect, it } from 'vitest'
import { writeFiles } from '../../../support/project.ts'
import { BARE_PAGE, createTestSite } from '../../../support/site.ts'

const xliff = (labels) => {
  const units = Object.entries(labels).map(
    ([id, text]) => `<trans-unit id="${id}"><source>${text}</source><target>${text}</target></trans-unit>`,
  )
  return `<xliff version="1.2"><file><body>${units.join('')}</body></file></xliff>`
}

const siteWith = (template, files, options = {}) =>
  createTestSite({
    setup: `${BARE_PAGE}page.10 = FLUIDTEMPLATE\npage.10.file = page.html`,
    files: { 'page.html': template, ...files },
    ...options,
  })

describe('f:translate', () => {
  it('tries the region, then the language, then the source', async () => {
    const template = ['a', 'b', 'c'].map(
      (id) => `<f:translate key="LLL:shop.xlf:${id}" languageKey="de-AT" />`,
    )
    const { get } = await siteWith(template.join(' '), {
      'shop.xlf': xliff({ a: 'January', b: 'March', c: 'May' }),
      'de.shop.xlf': xliff({ a: 'Januar', b: 'März' }),
      'de_AT.shop.xlf': xliff({ a: 'Jänner' }),
    })
    expect(await get()).toBe('Jänner März May')
  })

  it('escapes the label and its arguments', async () => {
    const { get } = await siteWith(`<f:translate key="LLL:shop.xlf:a" arguments="{0: '<i>'}" />`, {
      'shop.xlf': xliff({ a: '&lt;b> %s' }),
    })
    expect(await get()).toBe('&lt;b&gt; &lt;i&gt;')
  })

  it('reads no file outside the extension', async () => {
    const { get } = await siteWith('<f:translate key="LLL:EXT:my_ext/../shop.xlf:a" default="none" />', {
      'shop.xlf': xliff({ a: 'outside' }),
    })
    expect(await get()).toBe('none')
  })

  it('shows an edited label at once in development', async () => {
    const files = { 'shop.xlf': xliff({ a: 'old' }) }
    const { get, root } = await siteWith('<f:translate key="LLL:shop.xlf:a" />', files, {
      mode: 'development',
    })
    expect(await get()).toBe('old')
    writeFiles(root, { 'shop.xlf': xliff({ a: 'new' }) })
    expect(await get()).toBe('new')
  })
})
