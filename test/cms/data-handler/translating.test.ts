import { expect, it } from 'vitest'
import { withSite } from './site.ts'

/** Element 7 with two images, the second of which was added after it was translated. */
const withLateImage = (name, test) =>
  it(name, () =>
    withSite({}, async (site) => {
      const add = async (others, uid_local) => {
        const data = {
          tt_content: { 7: { image: [...others, 'NEW'] } },
          sys_file_reference: { NEW: { pid: 5, uid_local } },
        }
        return (await site.write(data)).NEW
      }
      const first = await add([], 1)
      await site.command('tt_content', 7, { localize: 1 })
      const second = await add([first], 2)
      const [translation] = await site.column('tt_content', 'uid', { l18n_parent: 7 })
      const synchronize = (wish, uid = 7, options = {}) =>
        site.command(
          'tt_content',
          uid,
          { inlineLocalizeSynchronize: { field: 'image', language: 1, ...wish } },
          options,
        )
      const translated = (workspace) =>
        site.column(
          'sys_file_reference',
          'l10n_parent',
          { uid_foreign: translation, sys_language_uid: 1 },
          workspace,
        )
      await test({ ...site, add, first, second, translation, synchronize, translated })
    }),
  )

withLateImage('localizes the children that a translation lacks, once', async (site) => {
  await site.synchronize({ action: 'localize' })
  await site.synchronize({ action: 'localize' }, site.translation)
  expect(await site.rows('sys_file_reference', { uid_foreign: site.translation })).toMatchObject([
    { l10n_parent: site.first, sorting_foreign: 1 },
    { l10n_parent: site.second, sorting_foreign: 2, sys_language_uid: 1, uid_local: 2 },
  ])
  expect(await site.column('tt_content', 'image', { uid: site.translation })).toEqual([2])
})

withLateImage('localizes only the children that are named', async ({ add, first, second, ...site }) => {
  const third = await add([first, second], 1)
  await site.synchronize({ ids: [third] })
  expect(await site.translated()).toEqual([first, third])
})

withLateImage(
  'deletes what the original lost only when it synchronizes',
  async ({ first, second, ...site }) => {
    await site.write({ tt_content: { 6: { image: [first] } } })
    await site.synchronize({ action: 'localize' })
    expect(await site.translated()).toEqual([first, second])
    await site.synchronize({ action: 'synchronize' })
    expect(await site.translated()).toEqual([second])
  },
)

withLateImage('synchronizes as a draft', async ({ first, second, ...site }) => {
  await site.synchronize({ action: 'synchronize' }, 7, { workspace: 1 })
  expect([await site.translated(0), await site.translated(1)]).toEqual([[first], [first, second]])
})

withLateImage('says what is wrong with the command', async ({ synchronize }) => {
  await expect(synchronize({})).rejects.toThrow(/Give \{ field, language, action/)
  await expect(synchronize({ action: 'localize', field: 'imgae' })).rejects.toThrow(/Did you mean "?image/)
  await expect(synchronize({ action: 'localize' }, 6)).rejects.toThrow(/Localize it first/)
  await expect(synchronize({ ids: [999] })).rejects.toThrow(/sys_file_reference:999 is no child/)
})

it('copies a record and its children into a language without an original, once', () =>
  withSite({}, async ({ write, command, rows }) => {
    await write({
      tt_content: { 7: { image: 'NEW' } },
      sys_file_reference: { NEW: { pid: 5, uid_local: 1 } },
    })
    await command('tt_content', 7, { copyToLanguage: 1 })
    const [copy] = await rows('tt_content', { l10n_source: 7 })
    expect(copy).toMatchObject({ sys_language_uid: 1, l18n_parent: 0, image: 1 })
    expect(await rows('sys_file_reference', { uid_foreign: copy.uid })).toMatchObject([
      { sys_language_uid: 1, l10n_parent: 0 },
    ])
    await expect(command('tt_content', 7, { copyToLanguage: 1 })).rejects.toThrow(
      `already, as record ${copy.uid}`,
    )
  }))

it('keeps the original of a page that is copied into a language', () =>
  withSite({}, async ({ command, column }) => {
    await command('pages', 8, { copyToLanguage: 1 })
    expect(await column('pages', 'l10n_parent', { l10n_source: 8 })).toEqual([8])
  }))
