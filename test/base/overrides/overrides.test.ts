import { AssetCollector, AssetRenderer, createPagewright, PageRenderer, withInternalAccess } from 'pagewright'
import { DataHandler } from 'pagewright/data-handler'
import { ContentObjectRenderer, createSite } from 'pagewright/site'
import { describe, expect, it } from 'vitest'
import { createPage } from '../../support/create-page.ts'
import { createProject } from '../../support/project.ts'
import { BARE_PAGE, createTestSite } from '../../support/site.ts'

class DeferringCollector extends AssetCollector {
  addJavaScript(identifier, source, attributes, options) {
    return super.addJavaScript(identifier, source, { defer: true, ...attributes }, options)
  }
}

describe('class overrides', () => {
  it('replace the page, its collector and its renderer, in fragments too, and in no other app', async () => {
    class ShopPage extends PageRenderer {}
    class LabellingRenderer extends AssetRenderer {
      renderAsset(asset, tags) {
        return `<!--${asset.identifier}-->${tags}`
      }
    }
    const [pw, other] = [createPagewright(), createPagewright()]
    pw.overrides.registerOverride(PageRenderer, ShopPage)
    pw.overrides.registerOverride(AssetCollector, DeferringCollector)
    pw.overrides.registerOverride(AssetRenderer, LabellingRenderer)
    const render = async (page) =>
      page.inject(
        await page.cached('key', {}, async (fragment) => {
          fragment.assets.addJavaScript('a', '/a.js')
          return fragment.constructor.name
        }),
      )
    expect(await render(pw.createPage())).toBe('ShopPage<!--a--><script src="/a.js" defer></script>')
    expect(await render(other.createPage())).toBe('PageRenderer<script src="/a.js"></script>')
  })

  it("replace a site's content object renderer and DataHandler", async () => {
    class ShoutingRenderer extends ContentObjectRenderer {
      async render(name, conf) {
        return (await super.render(name, conf)).toUpperCase()
      }
    }
    class AuditingHandler extends DataHandler {}
    const pagewright = createPagewright({ root: createProject() })
    pagewright.overrides.registerOverride(ContentObjectRenderer, ShoutingRenderer)
    pagewright.overrides.registerOverride(DataHandler, AuditingHandler)
    const { database } = await createTestSite()
    const site = createSite({
      pagewright,
      database,
      setup: { text: `${BARE_PAGE}page.10 = TEXT\npage.10.value = quiet` },
    })
    expect(site.dataHandler({ admin: true })).toBeInstanceOf(AuditingHandler)
    expect((await site.render('/')).body).toBe('QUIET')
  })

  it("see the calls that a site's own parts make to its content object renderer", async () => {
    const calls = new Set()
    class WatchingRenderer extends ContentObjectRenderer {}
    const methods = ['render', 'renderKey', 'renderAll', 'stdWrap', 'value', 'getText', 'checkIf']
    for (const method of methods) {
      WatchingRenderer.prototype[method] = function (...args) {
        calls.add(method).add(args[1])
        return ContentObjectRenderer.prototype[method].apply(this, args)
      }
    }
    const pagewright = createPagewright({ root: createProject() })
    pagewright.overrides.registerOverride(ContentObjectRenderer, WatchingRenderer)
    const { database } = await createTestSite()
    const text = `${BARE_PAGE}page.10 = COA
      page.10.10 = TEXT
      page.10.10.dataWrap = {page:uid}|
      page.10.10.if.isTrue = 1
      page.10.10.typolink.parameter = 1`
    const site = createSite({ pagewright, database, setup: { text } })
    expect((await site.render('/')).body).toBe('1<a href="/">Home</a>')
    expect([...calls]).toEqual(expect.arrayContaining([...methods, 'isTrue', 'parameter', 'ATagParams']))
  })

  it('need overrule for a second one', () => {
    const { overrides } = createPagewright()
    class Second extends AssetCollector {}
    expect(overrides.hasClassOverride(AssetCollector)).toBe(false)
    overrides.registerOverride(AssetCollector, DeferringCollector)
    expect(overrides.hasClassOverride(AssetCollector)).toBe(true)
    expect([false, true].map((overrule) => overrides.canOverrideClass(AssetCollector, overrule))).toEqual([
      false,
      true,
    ])
    expect(() => overrides.registerOverride(AssetCollector, Second)).toThrow(
      'already overridden by DeferringCollector',
    )
    overrides.registerOverride(AssetCollector, Second, true)
    expect(overrides.makeInstance(AssetCollector)).toBeInstanceOf(Second)
  })

  it('are refused after first use, and when they are no subclass', () => {
    const { overrides } = createPage().pw
    expect(overrides.canOverrideClass(AssetCollector, true)).toBe(false)
    expect(() => overrides.registerOverride(AssetCollector, DeferringCollector)).toThrow('already made')
    expect(() => overrides.registerOverride(AssetRenderer, class {})).toThrow('class extends AssetRenderer')
  })
})

describe('the failsafe wrapper', () => {
  const fail = (message) => {
    throw new Error(message)
  }

  it('logs errors and rejections in failsafe mode', async () => {
    const errors = []
    const { failsafe } = createPagewright({
      failsafe: true,
      logger: { warn() {}, error: (text) => errors.push(text) },
    })
    const results = [
      failsafe.handle(Math.max, 1, 2),
      failsafe.handle(fail, 'now'),
      await failsafe.handle(async () => fail('later')),
    ]
    expect(results).toEqual([2, undefined, undefined])
    expect(errors).toEqual([expect.stringContaining('now'), expect.stringContaining('later')])
  })

  it('lets them pass otherwise', () => {
    expect(() => createPagewright().failsafe.handle(fail, 'now')).toThrow('now')
  })
})

it('reaches the members of an object, but not those of every object', () => {
  class Basket {
    total = 1
    add(amount) {
      return this.total + amount
    }
  }
  const basket = new (withInternalAccess(Basket))()
  basket.setProperty('total', 5)
  expect([basket.getProperty('total'), basket.callMethod('add', 2)]).toEqual([5, 7])
  expect(
    ['total', 'add', '__proto__'].map((name) => [basket.hasProperty(name), basket.hasMethod(name)]),
  ).toEqual([
    [true, false],
    [false, true],
    [false, false],
  ])
  expect(() => basket.callMethod('constructor')).toThrow('no method "constructor"')
})
