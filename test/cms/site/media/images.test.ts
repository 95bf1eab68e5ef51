import { readdirSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { createSite } from 'pagewright/site'
import sharp from 'sharp'
import { describe, expect, it } from 'vitest'
import { BARE_PAGE, createTestSite, renderSetup } from '../../../support/site.ts'

const resource = (file, ...properties) =>
  ['page.10 = IMG_RESOURCE', `page.10.file = ${file}`, ...properties.map((it) => `page.10.file.${it}`)].join(
    '\n',
  )

/** 200 by 100 pixels: red on the left, blue on the right. */
function flag() {
  const halves =
    '<rect width="100" height="100" fill="red"/><rect x="100" width="100" height="100" fill="blue"/>'
  return sharp(
    Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100">${halves}</svg>`),
  )
}

async function produce(name, bytes, ...properties) {
  const setup = BARE_PAGE + resource(`fileadmin/${name}`, ...properties)
  const site = await createTestSite({ setup, files: { [`fileadmin/${name}`]: bytes } })
  return { ...site, path: join(site.root, await site.get()) }
}

describe('scaled images', () => {
  it.each([
    [
      ['width = 20c-100', 'height = 20c'],
      [255, 0, 0],
    ],
    [
      ['width = 20c+100', 'height = 20c'],
      [0, 0, 255],
    ],
    [
      ['width = 20', 'crop = 100,0,100,100'],
      [0, 0, 255],
    ],
  ])('cuts out the pixels that %s asks for', async (properties, colour) => {
    const { path } = await produce('flag.png', await flag().png().toBuffer(), ...properties)
    const { data, info } = await sharp(path).raw().toBuffer({ resolveWithObject: true })
    expect([info.width, info.height, ...data.subarray(0, 3)]).toEqual([20, 20, ...colour])
  })

  it('takes a side with m for a maximum, and does not enlarge', async () => {
    const { path } = await produce('flag.png', await flag().png().toBuffer(), 'width = 800m', 'height = 600m')
    expect(await sharp(path).metadata()).toMatchObject({ width: 200, height: 100 })
  })

  it('turns a photo upright, and converts it', async () => {
    const photo = await flag().jpeg().withMetadata({ orientation: 6 }).toBuffer()
    const { path } = await produce('photo.jpg', photo, 'width = 50', 'ext = webp')
    expect(await sharp(path).metadata()).toMatchObject({ width: 50, height: 100, format: 'webp' })
  })

  it('writes one file for simultaneous requests, and keeps it after a restart', async () => {
    const { get, root, database } = await createTestSite({ setup: BARE_PAGE + resource('1', 'width = 90') })
    const urls = await Promise.all(['/', '/about', '/contact'].map((url) => get(url)))
    const path = join(root, urls[0])
    const { ino } = statSync(path)
    const restarted = await createSite({ root, database, rootPageId: 1 }).render('/')
    expect(new Set([...urls, restarted.body]).size).toBe(1)
    expect(readdirSync(dirname(path))).toHaveLength(1)
    expect(statSync(path).ino).toBe(ino)
  })

  it('gives a replaced original a new URL', async () => {
    const { get, root, path } = await produce('flag.png', await flag().png().toBuffer(), 'width = 20')
    writeFileSync(join(root, 'fileadmin/flag.png'), await flag().flop().png().toBuffer())
    expect(join(root, await get('/about'))).not.toBe(path)
  })

  it('refuses a size past the limit', async () => {
    await expect(renderSetup(resource('1', 'width = 8001'))).rejects.toThrow('at most 8000')
  })

  it('names a file that is no image', async () => {
    const files = { 'fileadmin/a.jpg': 'text' }
    await expect(renderSetup(resource('fileadmin/a.jpg'), { files })).rejects.toThrow(
      'fileadmin/a.jpg is damaged',
    )
  })
})

describe('the images of content elements', () => {
  const setup = `${BARE_PAGE}page.10 = CONTENT
    page.10.table = tt_content
    page.10.renderObj = FILES
    page.10.renderObj {
      references.fieldName = image
      renderObj = IMAGE
      renderObj.file.import.data = file:current:uid
      renderObj.file.treatIdAsReference = 1
      renderObj.altText.data = file:current:alternative
      renderObj.stdWrap.typolink.parameter.data = file:current:link
    }`

  function siteWith(count) {
    const uids = Array.from({ length: count }, (_, index) => 100 + index)
    const owner = { tablenames: 'tt_content', fieldname: 'image' }
    const rows = {
      pages: uids.map((uid) => ({ uid, pid: 3, doktype: 1, title: 'Target', slug: `/${uid}` })),
      tt_content: uids.map((uid) => ({ uid, pid: 7, image: 1 })),
      sys_file: uids.map((uid) => ({ uid, storage: 1, identifier: '/images/square.png' })),
      sys_file_metadata: uids.map((uid) => ({ uid, file: uid, alternative: 'Square' })),
      sys_file_reference: uids.map((uid) => ({
        ...owner,
        uid,
        pid: 7,
        uid_local: uid,
        uid_foreign: uid,
        link: `t3://page?uid=${uid}`,
      })),
    }
    return createTestSite({ setup, rows })
  }

  it('need as many queries for 100 elements as for 10', async () => {
    const [few, many] = [await siteWith(10), await siteWith(100)]
    await few.get('/about/team')
    expect((await many.get('/about/team')).match(/<a [^>]+><img [^>]+alt="Square"/g)).toHaveLength(100)
    expect(many.queries.length).toBe(few.queries.length)
  })

  it.each(['sys_file_metadata', 'sys_file_reference'])('show a change to %s at once', async (table) => {
    const { get, site } = await siteWith(1)
    await get('/about/team')
    await site.dataHandler({ admin: true }).run({ data: { [table]: { 100: { alternative: 'New' } } } })
    expect(await get('/about/team')).toContain('alt="New"')
  })
})
