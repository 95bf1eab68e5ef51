import { readFileSync, symlinkSync } from 'node:fs'
import { get as httpGet } from 'node:http'
import { basename, join, resolve } from 'node:path'
import express from 'express'
import { describe, expect, it } from 'vitest'
import { createProject, writeFiles } from '../../../support/project.ts'
import { serve } from '../../../support/serve.ts'
import { BARE_PAGE, createTestSite, renderSetup } from '../../../support/site.ts'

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

describe('the name of a storage', () => {
  const square = readFileSync(
    new URL('../../../conformance/cases/fixture/files/fileadmin/images/square.png', import.meta.url),
  )

  /** The URLs of a file by path and by uid and of its scaled copy, and a printed text, after checking that each URL answers. */
  async function publish(uid, folder, name) {
    const { site, root, get } = await createTestSite({
      storages: { [uid]: folder },
      rows: { sys_file: [{ uid: 50, storage: uid, identifier: '/a.png' }] },
      setup: `${BARE_PAGE}page.10 = TEXT
        page.10.dataWrap = {path:${name}/a.png},{file:50:publicUrl},
        page.20 = IMG_RESOURCE
        page.20.file = ${uid}:/a.png
        page.20.file.width = 10
        page.30 = FILE
        page.30.file = ${name}/a.txt
        page.30.wrap = ,|`,
    })
    writeFiles(resolve(root, folder), { 'a.png': square, 'a.txt': 'Hello' })
    const printed = (await get()).split(',')
    const origin = await serve(express().use(site))
    for (const url of printed.slice(0, 3)) expect([url, await statusOf(origin, url)]).toEqual([url, 200])
    return printed.map((url) => url.replace(/[\da-f]{16}/, 'hash'))
  }

  it.each([
    ['in the root', 1, () => 'uploads', 'uploads'],
    ['nested', 1, () => 'var/uploads', 'fileadmin'],
    ['hidden', 1, () => '.data', 'fileadmin'],
    ['absolute', 1, () => createProject(), 'fileadmin'],
    ['outside the root', 1, () => `../${basename(createProject())}/files`, 'fileadmin'],
    ['nested, and not the first', 2, () => 'var/uploads', 'fileadmin-2'],
  ])('is that of its folder only in the root: %s', async (_, uid, folder, name) => {
    expect(await publish(uid, folder(), name)).toEqual([
      `/${name}/a.png`,
      `/${name}/a.png`,
      `/${name}/_processed_/a.png/hash.png`,
      'Hello',
    ])
  })

  it.each([
    [{ 1: 'var/uploads', 2: 'fileadmin' }, 'Storages 1 and 2 would both be served at /fileadmin/'],
    [{ 1: '..' }, 'would publish the whole app'],
  ])('is refused for %j', async (storages, message) => {
    await expect(renderSetup('page.10 = TEXT\npage.10.data = path:1:/a.png', { storages })).rejects.toThrow(
      message,
    )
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
