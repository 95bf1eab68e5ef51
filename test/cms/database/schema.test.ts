import { describe, expect, it } from 'vitest'
import { createSchema, defineTable } from '../../../src/cms/database/schema/index.ts'

const title = { type: 'input' }

describe('createSchema', () => {
  it('adds the columns and indexes that ctrl asks for', () => {
    const ctrl = { delete: 'gone', sortby: 'rank', enablecolumns: { disabled: 'off' }, versioningWS: true }
    const news = createSchema({ news: defineTable({ ctrl, columns: { title } }) }).table('news')
    expect([...news.columns.keys()].join(' ')).toBe(
      'uid pid gone rank off t3ver_wsid t3ver_oid t3ver_state title',
    )
    expect(news.indexes).toContainEqual({ columns: ['pid', 'rank'] })
  })

  it('adds columns to a shipped table, in that schema only', () => {
    const pages = createSchema({ pages: { columns: { teaser: title } } }).table('pages')
    expect([...pages.columns.keys()]).toEqual(expect.arrayContaining(['title', 'teaser', 'deleted']))
    expect(createSchema().table('pages').columns.has('teaser')).toBe(false)
  })

  it('keeps the enable columns of a shipped table when another is added', () => {
    const sys_category = { ctrl: { enablecolumns: { fe_group: 'fe_group' } }, columns: {} }
    const { ctrl, columns } = createSchema({ sys_category }).table('sys_category')
    expect(ctrl.enablecolumns).toMatchObject({ disabled: 'hidden', fe_group: 'fe_group' })
    expect([...columns.keys()]).toEqual(expect.arrayContaining(['hidden', 'starttime', 'fe_group']))
  })

  it('suggests the nearest table', () => {
    expect(() => createSchema().table('page')).toThrow('Did you mean pages?')
  })

  it.each([
    [{}, 'has no columns'],
    [{ columns: { 'a b': title } }, 'news.a b needs another name'],
    [{ columns: { uid: title } }, 'Remove the column news.uid'],
    [{ columns: { title, Title: title } }, 'only in case'],
    [{ columns: { a: { type: 'inptu' } } }, 'Did you mean input?'],
    [{ columns: { a: { ...title, requierd: true } } }, 'Did you mean required?'],
    [{ columns: { a: { ...title, max: 0 } } }, 'needs "max"'],
    [{ columns: { a: { type: 'number', default: '1' } } }, '"default" to be a number'],
    [{ columns: { a: { type: 'group', allowed: 'page' } } }, 'Did you mean pages?'],
    [
      { columns: { a: { type: 'inline', foreign_table: 'pages', foreign_field: 'owner' } } },
      'column pages.owner',
    ],
    [{ ctrl: { label: 'titel' }, columns: { title } }, 'Did you mean title?'],
    [
      { columns: { a: { type: 'text' } }, indexes: [{ columns: ['a'], unique: true }] },
      'too long for a unique',
    ],
  ])('refuses %j', (news, message) => {
    expect(() => createSchema({ news })).toThrow(message)
  })
})
