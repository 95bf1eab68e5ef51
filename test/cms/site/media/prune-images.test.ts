import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import express from 'express'
import sharp from 'sharp'
import { expect, it } from 'vitest'
import { pruneScaledImages } from '../../../../src/cms/site/index.ts'
import { DAY_MS, Sweep } from '../../../../src/pipeline/index.ts'
import { passDays } from '../../../support/clock.ts'
import { writeFiles } from '../../../support/project.ts'
import { serve } from '../../../support/serve.ts'
import { BARE_PAGE, createTestSite } from '../../../support/site.ts'

const plain = (background) =>
  sharp({ create: { width: 80, height: 40, channels: 3, background } })
    .png()
    .toBuffer()

async function scaled() {
  const setup = `${BARE_PAGE}page.10 = IMG_RESOURCE\npage.10.file = fileadmin/grün 1.png\npage.10.file.width = 20`
  const { site, get, root } = await createTestSite({
    setup,
    files: { 'fileadmin/grün 1.png': await plain('green') },
  })
  const url = await get()
  const origin = await serve(express().use(site))
  const storage = join(root, 'fileadmin')
  return {
    get,
    url,
    storage,
    path: join(root, decodeURIComponent(url)),
    recipes: join(storage, '_processed_/.recipes'),
    request: (path = url) => fetch(origin + path, { redirect: 'manual' }),
    pruneAfter(days) {
      passDays(days)
      pruneScaledImages(storage, new Sweep(30 * DAY_MS))
    },
  }
}

it('makes a pruned image again when a cached page asks for it', async () => {
  const { path, request, pruneAfter } = await scaled()
  const bytes = readFileSync(path)
  pruneAfter(31)
  expect(existsSync(dirname(path))).toBe(false)
  pruneAfter(360)
  expect(Buffer.from(await (await request()).arrayBuffer())).toEqual(bytes)
})

it.each([
  ['a visitor asked for', async ({ request }) => (await request()).arrayBuffer()],
  ['a page was rendered with', ({ get }) => get('/about')],
])('keeps an image that %s', async (_, use) => {
  const image = await scaled()
  passDays(20)
  await use(image)
  image.pruneAfter(20)
  expect(existsSync(image.path)).toBe(true)
})

it('sends the visitor on when the original has been replaced, and has nothing when it is gone', async () => {
  const { storage, get, request, pruneAfter } = await scaled()
  pruneAfter(31)
  writeFiles(storage, { 'grün 1.png': await plain('red') })
  const { status, headers } = await request()
  expect([status, headers.get('location')]).toEqual([302, await get('/about')])
  rmSync(join(storage, 'grün 1.png'))
  expect((await request()).status).toBe(404)
})

it('makes nothing that a client invents, and hides the recipes', async () => {
  const { url, recipes, request } = await scaled()
  expect((await request(url.replace(/\w{16}\.png$/, '0123456789abcdef.png'))).status).toBe(404)
  expect((await request(`/fileadmin/_processed_/.recipes/${readdirSync(recipes)[0]}`)).status).toBe(404)
})

it('forgets an image a year after it was pruned, and leaves the files of others', async () => {
  const { storage, recipes, pruneAfter } = await scaled()
  const foreign = [
    '_processed_/a/b/csm_photo_0123456789.jpg',
    '_processed_/0123456789abcdef.jpg',
    'a.png/0123456789abcdef.png',
  ]
  writeFiles(storage, Object.fromEntries(foreign.map((name) => [name, ''])))
  pruneAfter(31)
  pruneAfter(367)
  expect(readdirSync(recipes)).toEqual([])
  expect(foreign.filter((name) => existsSync(join(storage, name)))).toEqual(foreign)
})

it('does not remove an image without a recipe when it first sees it', async () => {
  const { path, recipes, pruneAfter } = await scaled()
  rmSync(recipes, { recursive: true })
  pruneAfter(31)
  expect(existsSync(path)).toBe(true)
  pruneAfter(31)
  expect(existsSync(path)).toBe(false)
})
