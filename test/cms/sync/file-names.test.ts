import { existsSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { decodeHTML } from 'entities'
import express from 'express'
import { createRecordSync, parseOperations } from 'pagewright/sync'
import sharp from 'sharp'
import { describe, expect, it } from 'vitest'
import { createProject } from '../../support/project.ts'
import { serve } from '../../support/serve.ts'
import { BARE_PAGE, createTestSite } from '../../support/site.ts'
import { ADMIN, openSync } from './open-sync.ts'

const png = (background) =>
  sharp({ create: { width: 20, height: 20, channels: 3, background } })
    .png()
    .toBuffer()
const [RED, BLUE] = [await png('red'), await png('blue')]

async function openSite(setup, files) {
  const made = await createTestSite({
    setup: `${BARE_PAGE}config.contentObjectExceptionHandler = 0\n${setup}`,
    files,
  })
  const sync = createRecordSync({ database: made.database, site: made.site })
  const origin = await serve(express().use(made.site))
  const send = (method, data) =>
    sync.run(parseOperations(method, { table: 'sys_file', remoteId: 'f' }, { data }), ADMIN)
  return {
    ...made,
    send,
    upload: async (name, content = RED) =>
      (await send('PATCH', { name, fileData: content.toString('base64') }))[0].uid,
    request: (url) => fetch(new URL(url, `${origin}/deep/page`), { redirect: 'manual' }),
  }
}

/** Every way to name the file at `path`. Each prints one `src` or `href`. */
const waysTo = (path, folder) => `
  page.10 = IMAGE
  page.10.file = ${path}
  page.10.file.width = 10
  page.10.imageLinkWrap = 1
  page.10.imageLinkWrap.enable = 1
  page.20 = FILES
  page.20.folders = ${folder}
  page.20.renderObj = TEXT
  page.20.renderObj.typolink.parameter.data = file:current:publicUrl
  page.30 = TEXT
  page.30.typolink.parameter = ${path}
  page.31 = TEXT
  page.31.typolink.parameter = "${path}#top" _blank
  page.32 = TEXT
  page.32.typolink.parameter = file:${path}#top _blank - "See a.png"
  page.33 = TEXT
  page.33.typolink.parameter = t3://file?identifier=${encodeURIComponent(path)}
  page.34 = TEXT
  page.34.typolink.parameter = /${path}
  page.35 = TEXT
  page.35.typolink.parameter = ${path.split('/').map(encodeURIComponent).join('/')}
  page.40 = FLUIDTEMPLATE
  page.40.variables.path = TEXT
  page.40.variables.path.value = ${path}
  page.40.template = TEXT
  page.40.template.value (
    <f:image src="{path}" width="5" /><img src="{f:uri.image(src: path)}"><img src="{f:uri.resource(path: path)}">
    <f:link.typolink parameter="{path}" /><a href="{f:uri.typolink(parameter: path)}"></a>
  )`

async function expectEveryWayToWork({ get, request, warnings }) {
  const html = await get()
  const urls = [...html.matchAll(/(?:src|href)="([^"]*)"/g)].map(([, url]) => decodeHTML(url))
  const widths = urls.map(async (url) => {
    const response = await request(url)
    return response.ok ? (await sharp(await response.arrayBuffer()).metadata()).width : url
  })
  expect(await Promise.all(widths)).toEqual([20, 10, 20, 20, 20, 20, 20, 20, 20, 5, 20, 20, 20, 20])
  expect(html.match(/#top" target="_blank"/g)).toHaveLength(2)
  expect(html).not.toMatch(/&(?!amp;|#0?39;|#x27;)/)
  expect(warnings).toEqual([])
}

describe('file names', () => {
  it.each([
    'Terms & Conditions.png',
    "Chef's menu, 2024 – final (2).png",
    'Grüße.png',
    'Grüße'.normalize('NFD').concat('.png'),
    'Screenshot 2024-01-02 at 10.00.00\u202fAM.png',
    '[draft] photo[1] {a}.png',
    '#1 is 100% + 50%25; a=b!.png',
    '„日本“ € 👩‍🍳.png',
  ])('stores, shows, links and serves %s', async (name) => {
    const folder = 'Müller, Söhne & Co'
    const site = await openSite(waysTo(`fileadmin/${folder}/${name}`, `fileadmin/${folder}/`))
    await site.upload(`${folder}/${name}`)
    expect(readdirSync(join(site.root, 'fileadmin', folder))).toEqual([name.normalize()])
    await expectEveryWayToWork(site)
  })

  it('finds a file that macOS has named, and takes no second one that looks the same', async () => {
    const files = { [`fileadmin/Tür/${'Grüße.png'.normalize('NFD')}`]: RED }
    const site = await openSite(waysTo('fileadmin/Tür/Grüße.png', 'fileadmin/Tür'), files)
    await expectEveryWayToWork(site)
    await expect(site.upload('Tür/Grüße.png')).rejects.toMatchObject({ details: { reason: 'conflict' } })
  })

  it.each([
    ['Why?.pdf', 'the character "?" (U+003F)'],
    ['a<b.pdf', 'the character "<" (U+003C)'],
    ['a\tb.pdf', 'the character U+0009'],
    ['a\u202egnp.pdf', 'the character U+202E'],
    ['a\ud800.pdf', 'the character U+D800'],
    ['shop /a.pdf', 'end with the character " " (U+0020)'],
    ['shop/../a.pdf', 'start with the character "."'],
    ['a.php;.png', '".php" could be run'],
    ['README', 'needs an extension'],
    [`${'ü'.repeat(126)}.pdf`, 'has 256 bytes'],
  ])('says what is wrong with %j', async (name, problem) => {
    const { send } = await openSync({ storage: createProject() })
    await expect(send('POST sys_file/f', { name, fileData: '' })).rejects.toThrow(problem)
  })
})

describe('scaled copies', () => {
  async function showImage() {
    const site = await openSite(
      'page.10 = IMG_RESOURCE\npage.10.file = fileadmin/team/Jörg.png\npage.10.file.width = 10',
    )
    const uid = await site.upload('team/Jörg.png')
    const url = await site.get()
    expect((await site.request(url)).status).toBe(200)
    return { ...site, uid, url, processed: join(site.root, 'fileadmin/_processed_') }
  }
  const edit = ({ site }, maps) => site.dataHandler(ADMIN).run(maps)

  it.each([
    ['sync deletes', ({ send }) => send('DELETE')],
    ['sync replaces', ({ upload }) => upload('team/Jörg.png', BLUE)],
    ['sync renames', ({ upload }) => upload('other.png')],
    ['DataHandler deletes', (it) => edit(it, { cmd: { sys_file: { [it.uid]: { delete: 1 } } } })],
    [
      'DataHandler renames',
      (it) => edit(it, { data: { sys_file: { [it.uid]: { identifier: '/other.png' } } } }),
    ],
  ])('are gone for good when %s the file', async (_, change) => {
    const shown = await showImage()
    await change(shown)
    expect((await shown.request(shown.url)).status).toBe(404)
    expect(readdirSync(shown.processed, { recursive: true })).toEqual(['.recipes'])
  })

  it('stay when only the metadata changes, and when a delete is rolled back', async () => {
    const shown = await showImage()
    await shown.send('PATCH', { title: 'Jörg', fileData: RED.toString('base64') })
    const failing = shown.database.transaction(() =>
      shown.send('DELETE').then(() => Promise.reject(new Error('no'))),
    )
    await expect(failing).rejects.toThrow('no')
    expect(existsSync(join(shown.root, decodeURIComponent(shown.url)))).toBe(true)
  })

  it('are not served once the original is gone from the disk', async () => {
    const { root, request, url } = await showImage()
    rmSync(join(root, 'fileadmin/team'), { recursive: true })
    expect((await request(url)).status).toBe(404)
  })
})
