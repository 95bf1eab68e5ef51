import { describe, expect, it } from 'vitest'
import { createPageViewSite } from './project-site.ts'

const CONTENT = 'dataProcessing.10 = page-content'
const each = (template) => `<f:for each="{content.main.records}" as="record">${template}</f:for>`
const titles = (list) => `<f:for each="{${list}}" as="item">[{item.title}]</f:for>`
const element = (uid, more) => ({ uid, pid: 20, sorting: uid, CType: 'text', ...more })
const inCategory = (uid_foreign, uid_local, sorting_foreign) => ({
  uid_foreign,
  uid_local,
  sorting_foreign,
  tablenames: 'tt_content',
  fieldname: 'categories',
})
const reference = (uid, uid_foreign, fieldname) => ({
  uid,
  pid: 20,
  uid_local: 1,
  uid_foreign,
  tablenames: 'tt_content',
  fieldname,
})

describe('a record object', () => {
  it('has its visible categories in their order, and shows a change to one', async () => {
    const { get, write } = await createPageViewSite(
      each(`${titles('record.categories')}{record.categories.0.parent.title}`),
      CONTENT,
      {
        rows: {
          tt_content: [element(200)],
          sys_category: [
            { uid: 70, title: 'Bikes' },
            { uid: 71, title: 'Tandems', parent: 70 },
            { uid: 72, title: 'Secret', hidden: 1 },
          ],
          sys_category_record_mm: [inCategory(200, 70, 3), inCategory(200, 71, 1), inCategory(200, 72, 2)],
        },
      },
    )
    expect(await get()).toBe('[Tandems][Bikes]Bikes')
    await write({ sys_category: { 72: { hidden: 0 } } })
    expect(await get()).toBe('[Tandems][Secret][Bikes]Bikes')
  })

  it("has all fields of an own type, and an app's columns in every type", async () => {
    const tables = {
      tt_content: {
        columns: {
          slides: { type: 'inline', foreign_table: 'slide', foreign_field: 'owner' },
          options: { type: 'json' },
        },
      },
      slide: {
        ctrl: { sortby: 'sorting', enablecolumns: { disabled: 'hidden' } },
        columns: { title: { type: 'input' }, owner: { type: 'group', allowed: 'tt_content', maxitems: 1 } },
      },
    }
    const slide = (uid, title, more) => ({ uid, pid: 20, owner: 200, title, sorting: -uid, ...more })
    const template = `({record.imagecols} {record.options.speed} ${titles('record.slides')}{record.slides.0.owner.uid})`
    const { get, write } = await createPageViewSite(each(template), CONTENT, {
      tables,
      rows: {
        tt_content: [
          element(200, { CType: 'slider', imagecols: 3 }),
          element(201, { imagecols: 3, options: '{"speed":5}' }),
        ],
        slide: [slide(1, 'Last'), slide(2, 'Hidden', { hidden: 1 }), slide(3, 'First')],
      },
    })
    expect(await get()).toBe('(3  [First][Last]200)( 5 )')
    await write({ slide: { NEW1: { pid: 20, owner: 201, title: 'New' } } })
    expect(await get()).toContain('[New]')
  })

  it('tells of its translation, and has translated relations', async () => {
    const template = `{record.uid} {record.overlaidUid} {record.languageId} {record.languageInfo.translationParent} ${titles('record.pages')}`
    const menu = { CType: 'menu_pages', pages: '4,2,13' }
    const { get } = await createPageViewSite(each(template), CONTENT, {
      rows: {
        tt_content: [element(200, menu), element(201, { ...menu, sys_language_uid: 1, l18n_parent: 200 })],
      },
    })
    expect(await get()).toBe('200 200 0 0 [Contact][About]')
    expect(await get('/de/probe')).toBe('200 201 1 200 [Über uns]')
  })

  it('warns where a template follows more relations than are loaded', async () => {
    const chain = [200, 201, 202, 203, 204, 205].map((uid) =>
      element(uid, { CType: 'shortcut', records: `${uid + 1}`, colPos: uid - 200 }),
    )
    const follow = (steps) => `{record${'.records.0'.repeat(steps)}.uid}`
    const { get, warnings } = await createPageViewSite(each(`${follow(4)};${follow(5)}`), CONTENT, {
      rows: { tt_content: chain },
    })
    expect(await get()).toBe('204;')
    expect(warnings).toEqual([expect.stringContaining('more than 4 relations to tt_content.records')])
  })

  it('needs no more queries for more elements, also when each is transformed alone', async () => {
    const uids = Array.from({ length: 12 }, (_, index) => 200 + index)
    const setup = `dataProcessing.10 = database-query
      dataProcessing.10.table = tt_content
      dataProcessing.10.dataProcessing.10 = record-transformation`
    const template =
      '<f:for each="{records}" as="one">{one.record.image.0.name}{one.record.pages.0.uid}{one.record.categories.0.uid} </f:for>'
    const { get, queries } = await createPageViewSite(template, setup, {
      rows: {
        tt_content: uids.map((uid) =>
          element(uid, { pid: uid === 200 ? 4 : 20, CType: 'own', pages: `${500 + uid}` }),
        ),
        pages: uids.map((uid) => ({ uid: 500 + uid, pid: 1, doktype: 1, title: 'Linked' })),
        sys_file_reference: uids.map((uid) => reference(uid, uid, 'image')),
        sys_category: uids.map((uid) => ({ uid, title: 'Own' })),
        sys_category_record_mm: uids.map((uid) => inCategory(uid, uid, 1)),
      },
    })
    await get('/about')
    const cost = async (url) => {
      queries.length = 0
      return [await get(url), queries.length]
    }
    const [, forOne] = await cost('/contact')
    expect(await cost('/test')).toEqual([expect.stringContaining('wide.jpg711211'), forOne])
  })
})

describe('record-transformation', () => {
  it("takes a list from a variable, and a PAGEVIEW's own page", async () => {
    const setup = `dataProcessing {
      10 = menu
      20 = record-transformation
      20.variableName = menu
      30 = record-transformation
      40 = record-transformation
      40.variableName = none
    }`
    const { get, warnings } = await createPageViewSite(
      '{records.0.fullType} {records.0.title} {record.title}',
      setup,
    )
    expect(await get()).toBe('pages.1 About Test')
    expect(warnings).toEqual([expect.stringContaining('no record in "none"')])
  })
})

describe('flex-form', () => {
  it('merges the sheets, resolves file references and runs its own processors', async () => {
    const sheet = (name, field, value) =>
      `<sheet index="${name}"><language index="lDEF"><field index="${field}"><value index="vDEF">${value}</value></field></language></sheet>`
    const pi_flexform = `<T3FlexForms><data>${sheet('a', 'settings.photo', 1)}${sheet('b', 'settings.label', '&lt;b>')}${sheet('c', 'tags', 'x,y')}</data></T3FlexForms>`
    const setup = `dataProcessing.10 = database-query
      dataProcessing.10.table = tt_content
      dataProcessing.10.dataProcessing.10 = TYPO3\\CMS\\Frontend\\DataProcessing\\FlexFormProcessor
      dataProcessing.10.dataProcessing.10 {
        references.settings.photo = my_photo
        dataProcessing.10 = split
        dataProcessing.10.fieldName = tags
        dataProcessing.10.delimiter = ,
      }`
    const template =
      '<f:alias map="{form: records.0.flexFormData}">{form.settings.label} {form.settings.photo.0.name} {form.tags.1}</f:alias>'
    const { get } = await createPageViewSite(template, setup, {
      rows: {
        tt_content: [element(200, { pi_flexform })],
        sys_file_reference: [reference(200, 200, 'my_photo')],
      },
    })
    expect(await get()).toBe('&lt;b&gt; wide.jpg y')
  })
})
