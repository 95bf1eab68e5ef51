import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { createSite } from 'pagewright/site'
import { describe, expect, it, onTestFinished } from 'vitest'
import { describeInBrowser, openTab } from '../../../support/browser.ts'
import { serve } from '../../../support/serve.ts'
import { renderSetup } from '../../../support/site.ts'
import { CONFIG, SITE } from '../project/open-project.ts'
import { openContent, reference } from './open-content.ts'

const openZoom = (fields, options) =>
  openContent([{ CType: 'image', image_zoom: 1 }], {
    rows: { sys_file_reference: [reference(200, 'image', 1, fields)] },
    ...options,
  })
const windowUrlIn = (html) => /data-window-url="([^"]+)"/.exec(html)[1]

describe('the page of an enlarged image', () => {
  it('shows the cropped image with its texts', async () => {
    const crop = JSON.stringify({ default: { cropArea: { x: 0, y: 0, width: 0.5, height: 0.5 } } })
    const { get, fetchPath } = await openZoom({ title: '</title><x>', crop })
    const page = await (await fetchPath(windowUrlIn(await get()))).text()
    expect(page).toContain('<title>&lt;/title&gt;&lt;x&gt;</title>')
    const [, src] = /<img src="([^"]+)" width="600" height="400" alt="Benches under a skylight"/.exec(page)
    expect((await fetchPath(src)).headers.get('content-type')).toBe('image/jpeg')
  })

  it('exists only for what a page has offered', async () => {
    const { get, fetchPath } = await openZoom()
    const url = windowUrlIn(await get())
    const others = [url.replace('wide.jpg', 'square.jpg'), url.replace(/\w+\.html/, `${'0'.repeat(16)}.html`)]
    for (const other of others) expect((await fetchPath(other)).status).toBe(404)
  })

  it('outlasts pruning, but not its original', async () => {
    const { get, fetchPath, root } = await openZoom()
    const url = windowUrlIn(await get())
    rmSync(join(root, 'fileadmin/_processed_/images'), { recursive: true })
    expect((await fetchPath(url)).status).toBe(200)
    rmSync(join(root, 'fileadmin/images/wide.jpg'))
    expect((await fetchPath(url)).status).toBe(404)
  })

  it("goes when the file's record is deleted", async () => {
    const { get, fetchPath, site } = await openZoom()
    const url = windowUrlIn(await get())
    await site.dataHandler({ admin: true }).run({ cmd: { sys_file: { 1: { delete: 1 } } } })
    expect((await fetchPath(url)).status).toBe(404)
  })
})

describe('links to windows', () => {
  const image = (properties) =>
    `page.10 = IMAGE\npage.10 {\nfile = 1\nimageLinkWrap = 1\nimageLinkWrap {\nenable = 1\n${properties}\n}\n}`

  it('takes the options of JSwindow, and the frame of the page', async () => {
    const setup = image(
      'JSwindow = 1\nJSwindow.newWindow = 1\nJSwindow.params = status=1,menubar=\nwrap = <main>|</main>',
    )
    const { get, fetchPath } = await openContent([], { setup })
    const html = await get()
    expect(html).toMatch(/target="[\da-f]{32}" data-window-features="width=1200,height=800,status=1"/)
    expect(await (await fetchPath(windowUrlIn(html))).text()).toMatch(/<main><img .*<\/main>/)
  })

  it('refuses an altUrl that would run a script', async () => {
    expect(await renderSetup(image('JSwindow = 1\nJSwindow.altUrl = javascript:x()'))).toMatch(/^<img /)
  })

  it("joins a link's features with JSwindow_params", async () => {
    const setup =
      'page.10 = TEXT\npage.10.typolink.parameter = 4 400x300:menubar=1\npage.10.typolink.JSwindow_params = menubar=0, status=0'
    const { get } = await openContent([], { setup })
    expect(await get()).toContain('data-window-features="menubar=1,status=0,width=400,height=300"')
  })

  it('stays a tab, and a link to the image, in a site that is made from options', async () => {
    const html = await renderSetup(`${image('')}\npage.20 = TEXT\npage.20.typolink.parameter = 2 400x300`)
    expect(html).toMatch(/^<a href="[^"]+\.jpg"><img .*<a href="[^"]+" target="_blank">/)
  })
})

describe('online media', () => {
  const play = async (file, text, config = '') => {
    const setup = `page.10 = FLUIDTEMPLATE
      page.10.template = TEXT
      page.10.template.value = <f:media file="{files.0}" additionalConfig="{settings}" />
      page.10.settings {\ncontrols = 1\n${config}\n}
      page.10.dataProcessing.1 = files
      page.10.dataProcessing.1.folders = fileadmin/videos`
    const { get, warnings } = await openContent([], { setup, files: { [`fileadmin/videos/${file}`]: text } })
    return /<iframe[^>]* src="([^"]+)"/.exec(await get())?.[1].replaceAll('&amp;', '&') ?? warnings
  }

  it('reads an id as people save it, and takes options', async () => {
    const options = 'no-cookie = 0\nloop = 1\nrelatedVideos = 0\nenablejsapi = 0\ncontrols = 0'
    expect(await play('a.youtube', '\uFEFFab-c_1\r\n', options)).toBe(
      'https://www.youtube.com/embed/ab-c_1?autohide=1&controls=0&loop=1&playlist=ab-c_1&rel=0',
    )
    expect(await play('a.vimeo', '123/abc')).toContain('https://player.vimeo.com/video/123?h=abc&dnt=1')
  })

  it.each(['', 'https://youtu.be/abc', 'a"><x'])('warns of %j in place of an id', async (text) => {
    expect(await play('a.youtube', text)).toEqual([
      expect.stringContaining('a.youtube is missing, or holds no video id'),
    ])
  })
})

describeInBrowser('image zoom', () => {
  it('opens a window under a Content Security Policy', async () => {
    const files = { [CONFIG]: `${SITE}dependencies: [typo3/fluid-styled-content-css]` }
    const { root, database } = await openZoom({}, { files })
    const site = createSite({ database, pagewright: { root, mode: 'production', csp: 'hash' } })
    onTestFinished(() => site.close())
    const { tab, problems } = await openTab()
    await tab.goto(`${await serve(site)}/test`)
    const [opened] = await Promise.all([tab.waitForEvent('popup'), tab.click('figure a')])
    await opened.waitForLoadState()
    expect(await opened.evaluate(() => [document.images[0].naturalWidth, window.toolbar.visible])).toEqual([
      800,
      false,
    ])
    expect(problems).toEqual([])
  })
})
