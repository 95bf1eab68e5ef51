import { DataHandler } from 'pagewright/data-handler'
import { describe, expect, it } from 'vitest'
import { openDatabase } from '../support/databases.ts'
import { BARE_PAGE, createTestSite, renderSetup } from '../support/site.ts'
import { ADMIN, openSync, refusal } from './sync/open-sync.ts'

const nest = (opening, inner, closing, levels) => opening.repeat(levels) + inner + closing.repeat(levels)
const json = (levels) => nest('[', '', ']', levels)

describe('XLIFF', () => {
  const label = (xml) =>
    renderSetup('page.10 = TEXT\npage.10.data = LLL:EXT:my_ext/a.xlf:a', { files: { 'my_ext/a.xlf': xml } })
  const xliff = (levels, text = 'Deep') =>
    `<xliff>\n${nest('<group note="/>">', `<trans-unit id="a"><source>${text}</source></trans-unit>`, '</group>', levels - 3)}</xliff>`

  it('is read up to its limit, and only elements count', async () => {
    expect(await label(xliff(200, '<!-- <a> --><?a <a> ?><![CDATA[<b>]]>'))).toBe('<b>')
    expect(await label(xliff(199, `${'<x/>'.repeat(300)}Wide`))).toBe('Wide')
  })

  it.each([201, 50_000])('is refused at %i levels, with file and line', async (levels) => {
    await expect(label(xliff(levels))).rejects.toThrow(/a\.xlf:2: Elements nest more than 200 deep/)
  })
})

it.each([
  [200, 'Deep', []],
  [50_000, '', [expect.stringContaining('nests more than 200 deep')]],
])('reads a FlexForm of %i levels as %j', async (levels, value, expected) => {
  const description = nest(
    '<a>',
    '<field index="b"><value index="vDEF">Deep</value></field>',
    '</a>',
    levels - 2,
  )
  const { get, warnings } = await createTestSite({
    setup: `${BARE_PAGE}page.10 = TEXT\npage.10.data = flexform:description:b`,
    rows: { pages: [{ uid: 1, description }] },
  })
  expect([await get(), warnings]).toEqual([value, expected])
})

describe.each([513, 50_000])('JSON of %i levels', (levels) => {
  const message = expect.stringContaining('nested more than 512 levels deep')
  const [fitting, tooDeep] = [JSON.parse(json(512)), JSON.parse(json(levels))]

  it('is refused by the sync, in data and in metadata', async () => {
    const { send, sync } = await openSync()
    const page = { pid: 0, title: 'Home' }
    const refused = { ...refusal('invalid', { remoteId: 'a', field: 'deep' }), message }
    expect(await send('PATCH pages/a', page, ADMIN, { deep: fitting })).toBe('created')
    await expect(send('PATCH pages/a', { deep: tooDeep })).rejects.toMatchObject(refused)
    await expect(send('PATCH pages/a', page, ADMIN, { deep: tooDeep })).rejects.toMatchObject(refused)
    await expect(sync.mappings.setMetaDataValue('a', 'deep', tooDeep)).rejects.toMatchObject(refused)
  })

  it('is refused by DataHandler, as a value and as text', async () => {
    const tables = { notes: { ctrl: { rootLevel: -1 }, columns: { body: { type: 'json' } } } }
    const handler = new DataHandler(await openDatabase('sqlite::memory:', tables), { user: ADMIN })
    const write = (body) => handler.run({ data: { notes: { NEW1: { pid: 0, body } } } })
    expect(await write(fitting)).toEqual({ NEW1: 1 })
    await expect(write(tooDeep)).rejects.toMatchObject({ message })
    await expect(write(json(levels))).rejects.toMatchObject({ message })
  })
})
