import { expect, it } from 'vitest'
import { describeInBrowser } from '../support/browser.ts'
import { documentOf, eventually, logs, openApp } from './loader-app.ts'

const files = {
  'TownMap.js': `import './tiles.js'; import './card.css'; ${logs('map')}`,
  'tiles.js': `export {}; ${logs('tiles')}`,
}
const FAR_BELOW = `${'<br>'.repeat(200)}<p class="town-map card">Map</p>`
const open = (route, options) => openApp({ files, routes: { '/': route }, ...options })

async function expectLoadOnScroll(app, expected = ['tiles', 'map']) {
  await app.tab.waitForSelector('.town-map')
  await app.settle()
  expect([app.fetched('TownMap'), app.fetched('tiles')]).toEqual([0, 0])
  await app.tab.locator('.town-map').scrollIntoViewIfNeeded()
  await app.expectLog(expected)
  expect(app.problems).toEqual([])
}

describeInBrowser("load: 'visible'", () => {
  it.each(['nonce', 'hash'])(
    'fetches only the CSS until then, under a %s policy with integrity',
    async (mode) => {
      const route = (asset) => {
        asset.script('TownMap.js', { load: 'visible' })
        asset.inlineScript(logs('start'), { after: 'TownMap.js' })
        return documentOf(FAR_BELOW)
      }
      const app = await open(route, { mode, integrity: true })
      expect(await app.color()).toBe('rgb(1, 2, 3)')
      await expectLoadOnScroll(app, ['tiles', 'map', 'start'])
      expect(await app.tab.locator('script[src*=TownMap][integrity]').count()).toBe(1)
    },
  )

  it('comes after an eager script, and brings a lazy one that it needs', async () => {
    const app = await open((asset) => {
      asset.script('TownMap.js', { load: 'visible', after: ['site.js', 'card.js'] })
      asset.script('card.js', { load: 'interaction', watch: 'button' })
      asset.script('site.js', { defer: true })
      return documentOf(`<button>Other</button>${FAR_BELOW}`)
    })
    await expectLoadOnScroll(app, ['site', 'card', 'tiles', 'map'])
  })

  it('works in a fragment', async () => {
    const routes = {
      '/': () => documentOf('<div hx-get="/part" hx-trigger="load"></div>'),
      '/part': (asset) => asset.script('TownMap.js', { load: 'visible' }) + FAR_BELOW,
    }
    await expectLoadOnScroll(await openApp({ library: 'htmx', files, routes }))
  })

  it.each(['nonce', 'hash'])('works late in a streamed page under a %s policy', async (mode) => {
    const route = async (asset, res) => {
      res.type('html').write('<!doctype html><html><head></head><body><p>Top</p>')
      await new Promise((done) => setTimeout(done, 20))
      asset.script('TownMap.js', { load: 'visible' })
      res.end(`${FAR_BELOW}</body></html>`)
    }
    await expectLoadOnScroll(await open(route, { mode }))
  })

  it('still watches after Turbo has gone back', async () => {
    const routes = {
      '/': (asset) =>
        asset.script('TownMap.js', { load: 'visible' }) + documentOf(`<a href="/next">Next</a>${FAR_BELOW}`),
      '/next': () => documentOf('<h1>There</h1>'),
    }
    const app = await openApp({ library: 'turbo', files, routes })
    await app.tab.getByText('Next').click()
    await app.tab.waitForSelector('h1')
    await app.tab.goBack()
    await expectLoadOnScroll(app)
  })
})

describeInBrowser("load: 'idle'", () => {
  it.each(['idle', 'visible', 'interaction'])('is what %s means without an element', async (load) => {
    const app = await open(
      (asset) => asset.script('card.js', { load }) + asset.script('site.js') + documentOf(''),
    )
    await app.expectLog(['site', 'card'])
  })
})

describeInBrowser("load: 'interaction'", () => {
  it('fetches at the first click, and plays that click again', async () => {
    const route = (asset) => {
      asset.script('/slow/toggle.js', { identifier: 'toggle', load: 'interaction' })
      return documentOf('<p>Elsewhere</p><input type="checkbox" data-load="toggle">')
    }
    const toggle = `document.querySelector('input').onclick = () => { ${logs('click')} }`
    const app = await open(route, { files: { 'toggle.js': toggle } })
    await app.tab.getByText('Elsewhere').click()
    await app.settle()
    expect(app.fetched('toggle')).toBe(0)
    await app.tab.getByRole('checkbox').click()
    await eventually(() => app.fetched('toggle')).toBe(1)
    app.release()
    await app.expectLog(['click'])
    expect([await app.tab.getByRole('checkbox').isChecked(), app.problems]).toEqual([true, []])
  })
})
