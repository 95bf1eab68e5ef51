import { readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { createProject } from '../../support/project.ts'
import { openSync, refusal } from './open-sync.ts'

const LAMP = { name: 'lamp.png', fileData: btoa('lamp') }

async function openStorage(files = {}) {
  const storage = createProject(files)
  return { storage, ...(await openSync({ storage, maxFileSize: 10 })) }
}

describe('files', () => {
  it('stores, renames and deletes a file with its metadata', async () => {
    const { send, rows, storage } = await openStorage()
    await send('POST sys_file/f', { ...LAMP, title: 'Lamp' })
    await send('PUT sys_file/f', { name: 'shop/Tür.png', fileData: btoa('door') })
    expect(readdirSync(storage)).toEqual(['shop'])
    expect(readFileSync(join(storage, 'shop/Tür.png'), 'utf8')).toBe('door')
    expect(await rows('sys_file')).toMatchObject([
      { identifier: '/shop/Tür.png', mime_type: 'image/png', type: 2, size: 4 },
    ])
    expect(await rows('sys_file_metadata')).toMatchObject([{ file: 1, title: 'Lamp' }])
    await send('DELETE sys_file/f')
    expect([readdirSync(join(storage, 'shop')), await rows('sys_file_metadata')]).toEqual([[], []])
  })

  it('attaches references that come before their file, from either side', async () => {
    const { send, rows } = await openStorage()
    await send('POST sys_file_reference', {
      listed: { uid_local: 'f' },
      pointing: { uid_local: 'f', uid_foreign: 'home', tablenames: 'pages', fieldname: 'media' },
    })
    await send('POST', {
      pages: { home: { pid: 0, title: 'Home' } },
      tt_content: { a: { pid: 'home', image: ['listed'] } },
    })
    await send('POST sys_file/f', LAMP)
    expect(await rows('sys_file_reference')).toMatchObject([
      { uid_local: 1, uid_foreign: 1, fieldname: 'image' },
      { uid_local: 1, uid_foreign: 1, fieldname: 'media' },
    ])
  })

  it('leaves nothing on disk after a rollback', async () => {
    const { send, storage } = await openStorage()
    await expect(send('POST', { sys_file: { f: LAMP }, pages: { bad: {} } })).rejects.toMatchObject(
      refusal('invalid'),
    )
    expect(readdirSync(storage)).toEqual([])
  })

  it('writes a lost file again when it is sent unchanged', async () => {
    const { send, storage } = await openStorage()
    await send('POST sys_file/f', LAMP)
    rmSync(join(storage, 'lamp.png'))
    expect(await send('POST sys_file/f', LAMP)).toBe('unchanged')
    expect(readdirSync(storage)).toEqual(['lamp.png'])
  })

  it('refuses unsafe names, taken names, URLs, and bad or large content', async () => {
    const { send, storage } = await openStorage({ 'own.png': 'own' })
    symlinkSync(createProject(), join(storage, 'link'))
    const names = [
      '../a.png',
      '/a.png',
      'a\\b.png',
      '.env',
      'a/.b.png',
      '_Processed_/a.png',
      'a.html',
      'link/a.png',
      'own.png/a.png',
    ]
    const cases = [
      ...names.map((name) => [{ name }, 'invalid']),
      [{ name: 'own.png' }, 'conflict'],
      [{ url: 'lamp.png' }, 'unknown'],
      [{ identifier: '/own.png' }, 'unknown'],
      [{ fileData: 'not base64!' }, 'invalid'],
      [{ fileData: btoa('eleven byte') }, 'tooLarge'],
    ]
    for (const [change, reason] of cases) {
      await expect(send('POST sys_file/f', { ...LAMP, ...change })).rejects.toMatchObject(refusal(reason))
    }
    expect(readdirSync(storage)).toEqual(['link', 'own.png'])
  })
})
