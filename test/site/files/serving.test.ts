import { symlinkSync } from 'node:fs'
import { get as httpGet } from 'node:http'
import { join } from 'node:path'
import express from 'express'
import { describe, expect, it } from 'vitest'
import { serve } from '../../support/serve.ts'
import { BARE_PAGE, createTestSite, renderSetup } from '../../support/site.ts'

async function serveSite(files) {
  const { site, root } = await createTestSite({ setup: BARE_PAGE, files })
  return { root, origin: await serve(express().use(site)) }
}

/** `fetch` would resolve the dots before sending. */
function statusOf(origin, path) {
  return new Promise((resolve) => httpGet(origin, { path }, (res) => resolve(res.resume().statusCode)))
}

describe('serving files', () => {
  it('serves the storage and public resources, with ranges and odd names', async () => {
    const { origin } = await serveSite({ 'fileadmin/Grüße 100% #1.txt': 'Hello' })
    const url = `${origin}/fileadmin/${encodeURIComponent('Grüße 100% #1.txt')}`
    expect(await (await fetch(url, { headers: { range: 'bytes=1-2' } })).text()).toBe('el')
    expect((await fetch(`${origin}/_assets/my_ext/Images/logo.png`)).headers.get('content-type')).toBe(
      'image/png',
    )
  })

  it.each(['page.html', 'image.svg', 'feed.xml'])('sandboxes the upload %s', async (name) => {
    const { origin } = await serveSite({ [`fileadmin/${name}`]: '<script>alert(1)</script>' })
    const { headers } = await fetch(`${origin}/fileadmin/${name}`)
    expect(headers.get('content-security-policy')).toMatch(/^sandbox; default-src 'none'/)
    expect(headers.get('x-content-type-options')).toBe('nosniff')
  })

  it('serves nothing that is hidden or outside', async () => {
    const files = { 'notes.txt': 'x', 'fileadmin/.draft/a.txt': 'x', 'my_ext/Resources/Private/a.txt': 'x' }
    const { origin, root } = await serveSite(files)
    symlinkSync(join(root, 'notes.txt'), join(root, 'fileadmin/out.txt'))
    symlinkSync(join(root, 'fileadmin/.draft'), join(root, 'fileadmin/draft'))
    const names = [
      '../notes.txt',
      '%2e%2e%2fnotes.txt',
      '.draft/a.txt',
      'out.txt',
      'draft/a.txt',
      'images',
      'a%00',
    ]
    for (const path of [...names.map((name) => `/fileadmin/${name}`), '/_assets/my_ext/../Private/a.txt']) {
      expect([path, await statusOf(origin, path)]).toEqual([path, 404])
    }
  })
})

describe('FILE', () => {
  const render = (file, files) =>
    renderSetup(`page.10 = FILE\npage.10.file = ${file}\npage.10.wrap = [|]`, { files })

  it('prints a text file as it was saved', async () => {
    const files = { 'my_ext/Resources/Private/a.txt': Buffer.from('Grüße', 'latin1') }
    expect(await render('EXT:my_ext/Resources/Private/a.txt', files)).toBe('[Grüße]')
  })

  it.each(['.settings', 'EXT:my_ext/../notes.txt'])('does not print %s', async (file) => {
    expect(await render(file, { '.settings': 'x', 'notes.txt': 'x' })).toBe('[]')
  })
})
