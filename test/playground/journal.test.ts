import { expect, it, onTestFinished } from 'vitest'
import { createApp } from '../../playground/app.ts'
import { eventually } from '../client/loader-app.ts'
import { describeInBrowser, openTab } from '../support/browser.ts'
import { serve } from '../support/serve.ts'

async function start() {
  const app = await createApp()
  onTestFinished(() => app.locals.journal.database.close())
  const origin = await serve(app)
  return { origin, read: async (path) => (await fetch(origin + path)).text(), ...app.locals.journal }
}

describeInBrowser("the playground's journal", () => {
  it('leads from the shop to an entry with a scaled gallery, and on into German', async () => {
    const { origin } = await start()
    const { tab, problems } = await openTab()
    const menu = (name) => tab.getByRole('navigation', { name }).getByRole('link')
    const follow = async (link, path) => {
      await link.click()
      await tab.waitForURL(origin + path)
    }
    const pictures = () =>
      tab.locator('.gallery img').evaluateAll((all) => all.map((img) => [img.alt, img.naturalWidth]))

    await tab.goto(`${origin}/shop`)
    await follow(tab.getByRole('link', { name: 'Journal' }), '/journal')
    expect(await menu('Entries').allTextContents()).toEqual(['Forty bowls', 'A new blue', 'Winter firing'])
    expect(await tab.locator('.teaser img').count()).toBe(3)

    await follow(tab.locator('.teaser a').first(), '/journal/forty-bowls')
    expect(await tab.title()).toBe('Forty bowls · Slip & Ember')
    // 1,120 pixels, less two gaps of 28, in three columns. The originals are 1,200 wide.
    expect(await pictures()).toEqual([
      ['A pot on the wheel', 354],
      ['A pot being glazed', 354],
      ['The fire in the kiln', 354],
    ])
    expect(await tab.locator('.prose small').textContent()).toBe('43 words, about 15 seconds')

    await follow(tab.getByRole('link', { name: 'Deutsch' }), '/journal/de/vierzig-schalen')
    expect(await tab.locator('html').getAttribute('lang')).toBe('de-DE')
    expect((await pictures())[0]).toEqual(['Ein Gefäß auf der Scheibe', 354])
    expect(await tab.locator('.clock').textContent()).toMatch(/^Es ist \d\d:\d\d:\d\d Uhr/)

    await follow(menu('Einträge').last(), '/journal/de/winterbrand')
    expect(await tab.locator('.prose h2').textContent()).toBe('Zuerst der Kamin')
    expect(await tab.locator('main [aria-current=page]').textContent()).toBe('Winterbrand')
    const loaded = await tab.getByRole('list', { name: 'Loaded' }).getByRole('listitem').allTextContents()
    expect(loaded).toContain('Gallery.css')
    expect(loaded).not.toContain('Teaser.css')

    await tab.setViewportSize({ width: 320, height: 640 })
    expect(await tab.evaluate(() => document.documentElement.scrollWidth)).toBe(320)
    expect(problems).toEqual([])
  })

  it('keeps a page cached while its clock goes on, until DataHandler changes a record', async () => {
    const { read, database, site } = await start()
    const clockOf = (html) => /<time>(.*?)</.exec(html)[1]
    const first = await read('/journal')
    await database.getConnectionForTable('pages').update('pages', { title: 'Behind its back' }, { uid: 1 })

    await eventually(async () => clockOf(await read('/journal'))).not.toBe(clockOf(first))
    expect(await read('/journal')).not.toContain('Behind its back')

    await site.dataHandler({ admin: true }).run({ data: { pages: { 1: { title: 'Renamed' } } } })
    expect(await read('/journal')).toContain('<h1>Renamed</h1>')
  })

  it("leaves an unknown entry to the shop's 404 page", async () => {
    const { read } = await start()
    expect(await read('/journal/de/forty-bowls')).toContain('cracked in the kiln')
  })
})
