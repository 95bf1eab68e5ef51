import { expect, it } from 'vitest'
import { createApp } from '../../playground/app.ts'
import { describeInBrowser, openTab } from '../support/browser.ts'
import { serve } from '../support/serve.ts'

const EVERYWHERE = ['Layout.css', 'Basket.css', 'Basket.ts', 'AssetList.css']
const PAGES = {
  '/': ['Hero.css', 'Slider.css', 'Slider.ts'],
  '/shop': ['Intro.css', 'Card.css', 'BuyButton.css', 'BuyButton.ts'],
  '/shop/moon-jar': ['Product.css', 'BuyButton.css', 'BuyButton.ts', 'Tabs.css', 'Tabs.ts'],
  '/visit': ['Intro.css', 'Map.css', 'Map.ts'],
}

async function visit(path, options = {}) {
  const origin = await serve(createApp())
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

describeInBrowser('the playground', () => {
  it.each(Object.keys(PAGES))(
    'loads only the assets of its components on %s, and lists them',
    async (path) => {
      const { tab, problems, requests, origin } = await visit(path)
      const expected = [...EVERYWHERE, ...PAGES[path]].sort()
      const listed = await tab.getByRole('list', { name: 'Loaded' }).getByRole('listitem').allTextContents()

      expect(requests.flatMap(componentFileOf).sort()).toEqual(expected)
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

  it('zooms the map', async () => {
    const { tab } = await visit('/visit')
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
