import { describe, expect, it } from 'vitest'
import { openContent, reference } from '../content-elements/open-content.ts'

function storage(uid, basePath, fields = {}) {
  const field = `<field index="basePath"><value index="vDEF">${basePath}</value></field>`
  const configuration = `<T3FlexForms><data><sheet index="sDEF"><language index="lDEF">${field}</language></sheet></data></T3FlexForms>`
  return {
    uid,
    name: `Storage ${uid}`,
    driver: 'Local',
    is_public: 1,
    is_online: 1,
    configuration,
    ...fields,
  }
}

/** A page with one download: `a.txt` of storage 2. */
function openDownload(record, path, options) {
  const rows = {
    sys_file_storage: [record],
    sys_file: [{ uid: 50, storage: 2, identifier: '/a.txt', name: 'a.txt' }],
    sys_file_reference: [reference(200, 'media', 50)],
  }
  const files = { [path]: 'Hello', 'public/fileadmin/b.txt': 'Open' }
  return openContent([{ CType: 'uploads' }], { rows, files, ...options })
}

describe("a project's storages", () => {
  it('are served at their basePath', async () => {
    const { get, fetchPath } = await openDownload(storage(2, 'files/shop/'), 'public/files/shop/a.txt')
    expect(await (await fetchPath('/files/shop/a.txt')).text()).toBe('Hello')
    expect(await get()).toContain('href="/files/shop/a.txt"')
  })

  it.each([{ is_public: 0 }, { is_online: 0 }])(
    'are not served with %o, even inside a public one',
    async (fields) => {
      const record = storage(2, 'fileadmin/staff/', fields)
      const { get, fetchPath, warnings } = await openDownload(record, 'public/fileadmin/staff/a.txt')
      for (const path of ['staff/a.txt', 'staff//a.txt', '%73taff/a.txt']) {
        expect((await fetchPath(`/fileadmin/${path}`)).status).toBe(404)
      }
      expect((await fetchPath('/fileadmin/b.txt')).status).toBe(200)
      expect(await get()).not.toContain('a.txt')
      expect(warnings).toEqual([expect.stringContaining('The files of storage 2 are left out')])
    },
  )

  it('close fileadmin too', async () => {
    const { fetchPath } = await openDownload(storage(1, 'fileadmin/', { is_public: 0 }), 'a.txt')
    expect((await fetchPath('/fileadmin/b.txt')).status).toBe(404)
  })

  it.each(['../data/', './'])(
    'publish no folder such as %s, unless the options name it',
    async (basePath) => {
      const refused = await openDownload(storage(2, basePath), 'data/a.txt')
      expect(await refused.get()).not.toContain('a.txt')
      expect(refused.warnings[0]).toContain('Storage 2 is not served')
      const named = await openDownload(storage(2, basePath), 'data/a.txt', { storages: { 2: 'data' } })
      expect(await named.get()).toContain('href="/data/a.txt"')
    },
  )
})
