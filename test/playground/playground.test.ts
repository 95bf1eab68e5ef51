import { expect, it, onTestFinished } from 'vitest'
import { createApp } from '../../playground/app.ts'
import { products } from '../../playground/content.ts'
import { eventually } from '../client/loader-app.ts'
import { describeInBrowser, openTab } from '../support/browser.ts'
import { serve } from '../support/serve.ts'
import { SLOW } from '../support/slow.ts'

const EVERYWHERE = ['Layout.css', 'Basket.css', 'Basket.ts', 'AssetList.css']
const PAGES = {
  '/': ['Hero.css', 'Slider.css', 'Slider.ts'],
  '/shop': ['Intro.css', 'Card.css', 'BuyButton.css', 'BuyButton.ts', 'Clock.css'],
  '/shop/moon-jar': ['Product.css', 'BuyButton.css', 'BuyButton.ts', 'Tabs.css', 'Tabs.ts'],
  '/kiln': ['Intro.css', 'KilnLog.css'],
  '/visit': ['Intro.css', 'Map.css', 'Map.ts'],
}

async function visit(path, options = {}) {
  const origin = await serve(await createApp())
  const { tab, problems } = await openTab({ reducedMotion: 'reduce', ...options })
  const requests = []
  tab.on('request', (request) => requests.push(request.url()))
  await tab.goto(origin + path)
  return { tab, problems, requests, origin }
}

/** `…/Card-1a2b.js` is built from `Card.ts`. Shared chunks and pictures have no such name. */
function componentFileOf(url) {
  const [, name, type] = /\/([A-Z][A-Za-z]+)[.-][^/]*\.(css|js)$/.exec(url) ?? []
  return name ? [`${name}.${type === 'js' ? 'ts' : type}`] : []
}

describeInBrowser('the playground', SLOW, () => {
  it.each(Object.keys(PAGES))(
    'loads only the assets of its components on %s, and lists them',
    async (path) => {
      const { tab, problems, requests, origin } = await visit(path)
      const expected = [...EVERYWHERE, ...PAGES[path]].sort()
      const listed = await tab.getByRole('list', { name: 'Loaded' }).getByRole('listitem').allTextContents()

      await eventually(() => requests.flatMap(componentFileOf).sort()).toEqual(expected)
      expect(listed.sort()).toEqual(expected)
      expect(requests.filter((url) => !url.startsWith(origin) && !url.startsWith('data:'))).toEqual([])
      expect(problems).toEqual([])
    },
  )

  it.each(Object.keys(PAGES))('fits a phone on %s', async (path) => {
    const { tab } = await visit(path, { viewport: { width: 320, height: 640 } })
    expect(await tab.evaluate(() => document.documentElement.scrollWidth)).toBe(320)
  })

  it('counts a click on a card in the header, through the module that both import', async () => {
    const { tab, problems } = await visit('/shop')
    await tab.getByRole('button', { name: 'Add to basket: Moon jar' }).dblclick()
    await tab.getByRole('button', { name: 'Basket 2' }).click()
    expect(await tab.locator('#basket li').allTextContents()).toEqual(['2 × Moon jar'])
    expect(problems).toEqual([])
  })

  it('switches tabs by mouse and by keyboard', async () => {
    const { tab } = await visit('/shop/moon-jar')
    await tab.getByRole('tab', { name: 'Care' }).click()
    expect(await tab.getByRole('tabpanel').textContent()).toContain('dishwasher')
    await tab.keyboard.press('ArrowRight')
    expect(await tab.getByRole('tabpanel').textContent()).toContain('Packed in straw')
  })

  it('moves the slider', async () => {
    const { tab } = await visit('/')
    await tab.getByRole('button', { name: 'Next' }).click()
    await expect
      .poll(() => tab.locator('.slider ol').evaluate((track) => track.scrollLeft))
      .toBeGreaterThan(0)
  })

  it('brings the notes with their CSS and script through htmx, also from the cache', async () => {
    const { tab, problems, requests } = await visit('/shop/moon-jar')
    expect(requests.flatMap(componentFileOf)).not.toContain('Notes.css')
    for (const _ of ['miss', 'hit']) {
      await tab.getByRole('button', { name: 'What owners say' }).click()
      await tab.evaluate(() => customElements.whenDefined('owner-notes').then(() => true))
      await tab.getByRole('button', { name: 'Helpful: Ines' }).click()
      const heart = tab.getByRole('button', { pressed: true })
      expect(await heart.evaluate((button) => getComputedStyle(button).color)).toBe('rgb(168, 68, 42)')
      await tab.reload()
    }
    expect(problems).toEqual([])
  })

  it('streams the kiln log, with the CSS of an entry before the first', async () => {
    const html = await (await fetch(`${await serve(await createApp())}/kiln`)).text()
    expect(html).toMatch(/<\/head>.*<link [^>]*KilnLog[^>]*>\s*<article class="kiln-log">/s)
  })

  it('serves the shop from the cache, with a clock that goes on and a new nonce', async () => {
    const origin = await serve(await createApp())
    const read = async () => (await fetch(`${origin}/shop`)).text()
    const clockOf = (html) => /<time>(.*?)</.exec(html)[1]
    const first = await read()
    const { name } = products[0]
    products[0].name = 'Renamed'
    onTestFinished(() => void Object.assign(products[0], { name }))

    await eventually(async () => clockOf(await read())).not.toBe(clockOf(first))
    const later = await read()
    expect(later).not.toContain('Renamed')
    expect(later).not.toContain(/nonce="(.+?)"/.exec(first)[1])
  })

  it('loads the map when it comes into view, and zooms it', async () => {
    const { tab, requests } = await visit('/visit', { viewport: { width: 800, height: 150 } })
    expect(requests.flatMap(componentFileOf)).not.toContain('Map.ts')
    await tab.locator('.map').scrollIntoViewIfNeeded()
    await eventually(() => requests.flatMap(componentFileOf)).toContain('Map.ts')
    await tab.evaluate(() => document.querySelector('script[src*=Map]').loading.then(() => true))
    await tab.getByRole('button', { name: 'Zoom in' }).click()
    expect(await tab.locator('.map-drawing').evaluate((map) => getComputedStyle(map).scale)).toBe('1.5')
  })

  it('colours each card through inline CSS, with no style attribute', async () => {
    const { tab } = await visit('/shop')
    const colors = await tab
      .locator('.card-picture')
      .evaluateAll((pictures) => pictures.map((picture) => getComputedStyle(picture).backgroundColor))
    expect(colors.slice(0, 2)).toEqual(['rgb(207, 216, 207)', 'rgb(239, 223, 198)'])
    expect(await tab.locator('[style]').count()).toBe(0)
  })

  it('gives the page in EJS the very files of the Fluid pages', async () => {
    const { tab, origin } = await visit('/visit')
    const shared = () =>
      tab
        .locator('link[href*=Layout], link[href*=Intro]')
        .evaluateAll((links) => links.map(({ href }) => href))
    const inEjs = await shared()
    await tab.goto(`${origin}/no-such-page`)
    expect(inEjs).toHaveLength(2)
    expect(await shared()).toEqual(inEjs)
  })

  it("colours a product's picture through inline CSS", async () => {
    const { tab } = await visit('/shop/moon-jar')
    const color = await tab.locator('.product img').evaluate((img) => getComputedStyle(img).backgroundColor)
    expect(color).toBe('rgb(207, 216, 207)')
  })
})
