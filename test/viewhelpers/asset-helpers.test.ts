import { join } from 'node:path'
import { createPagewright } from 'pagewright'
import { createAssetHelpers, asset as currentAsset } from 'pagewright/viewhelpers'
import { describe, expect, it } from 'vitest'
import { createProject } from '../support/project.ts'

function setUp() {
  const [root, shop] = [createProject(), createProject()]
  const page = createPagewright({ root, extensions: { shop } }).createPage()
  return { root, shop, page, assets: page.assets, asset: createAssetHelpers(() => page) }
}

describe('options', () => {
  it('are sorted into identifier, asset options and attributes', () => {
    const { asset, assets } = setUp()
    asset.script('a.ts', { identifier: 'a', priority: true, defer: true, attributes: { inline: 'x' } })
    expect(assets.getJavaScripts().get('a')).toMatchObject({
      source: 'a.ts',
      options: { priority: true },
      attributes: { defer: true, inline: 'x' },
    })
  })

  it('overwrite only what they give', () => {
    const { asset, assets } = setUp()
    asset.css('a.css', { priority: true, media: 'print', title: 'One' })
    asset.css('a.css', { priority: undefined, media: undefined, title: 'Two' })
    expect(assets.getStyleSheets().get('a.css')).toMatchObject({
      options: { priority: true },
      attributes: { media: 'print', title: 'Two' },
    })
  })

  it('take "after" as text, for engines without lists', () => {
    const { asset, assets } = setUp()
    asset.script('/c.js', { after: 'a, b' })
    expect(assets.getJavaScripts().get('/c.js').options.after).toEqual(['a', 'b'])
  })

  it.each([
    ['priorty', 'priority'],
    ['identifer', 'identifier'],
    ['Inline', 'inline'],
    ['atributes', 'attributes'],
  ])('refuse %s and suggest %s', (typo, option) => {
    expect(() => setUp().asset.css('a.css', { [typo]: true })).toThrow(`Did you mean ${option}?`)
  })
})

describe('sources', () => {
  it('are one asset however the path is spelled', () => {
    const { asset, assets, root } = setUp()
    asset.css('card/card.css')
    asset.css('./card/card.css')
    asset.forTemplate(join(root, 'card/card.ejs')).css('./card.css')
    asset.forTemplate(join(root, 'views/home.ejs')).css('..\\card\\card.css')
    expect([...assets.getStyleSheets().keys()]).toEqual(['card/card.css'])
  })

  it('stay in the extension of their template', () => {
    const { asset, assets, shop } = setUp()
    asset.forTemplate(join(shop, 'card.ejs')).css('./card.css')
    expect(assets.getStyleSheets().get('EXT:shop/card.css').options.declaredIn).toBe('EXT:shop/card.ejs')
  })

  it('cannot leave the root', () => {
    const { asset, page, root } = setUp()
    const outside = createProject({ 'other.css': 'a {}' })
    expect(() => {
      asset.forTemplate(join(root, 'page.ejs')).css(join('..', outside.split(/[/\\]/).at(-1), 'other.css'))
      page.render()
    }).toThrow(expect.objectContaining({ name: 'AssetPathError' }))
  })
})

describe('inline code', () => {
  it('is one asset when it is the same, and none when it is empty', () => {
    const { asset, assets } = setUp()
    for (const code of ['a {}', 'b {}', 'a {}', '']) asset.inlineCss(code)
    expect([...assets.getInlineStyleSheets().values()].map(({ source }) => source)).toEqual(['a {}', 'b {}'])
  })

  it('can be a function that escapes its own values', () => {
    const { asset, page } = setUp()
    asset.inlineCss((value) => `a { color: ${value('red;')} }`)
    expect(page.render()).toContain('a { color: red\\3b  }')
  })

  it('can be JSON', () => {
    const { asset, page } = setUp()
    asset.inlineScript(asset.json({ name: '</script>' }), { type: 'application/ld+json' })
    expect(page.render()).toContain(
      '<script type="application/ld+json">{"name":"\\u003c/script\\u003e"}</script>',
    )
  })
})

describe('a wrong call', () => {
  it.each([
    ['code that is no string', 4001, (asset) => asset.inlineCss(undefined)],
    [
      'attributes on the wrapper',
      4002,
      (asset) => asset.inlineScript(() => '<script type="module">a</script>'),
    ],
    ['two wrappers', 4002, (asset) => asset.inlineCss(() => '<style>a {}</style><style>b {}</style>')],
    ['an identifier before the source', 4003, (asset) => asset.css('card', 'card.css')],
    ['an identifier for a module', 4005, (asset) => asset.module('cart', { identifier: 'a' })],
    ['no source', 4006, (asset) => asset.script(undefined)],
  ])('with %s is error %i', (_, code, call) => {
    expect(() => call(setUp().asset)).toThrow(expect.objectContaining({ code }))
  })

  it('of the exported helpers outside a request says so', () => {
    expect(() => currentAsset.css('a.css')).toThrow('no current page')
  })
})
