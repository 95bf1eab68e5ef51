import { expect, it } from 'vitest'
import {
  rebuildReferenceIndex,
  updateReferenceIndex,
} from '../../../src/cms/data-handler/reference-index/index.ts'
import { describeEachDatabase, openDatabase } from '../../support/databases.ts'

const ROWS = {
  tt_content: [
    { uid: 1, records: '2,tt_content_3', header_link: '7 _blank' },
    {
      uid: 2,
      bodytext: '<a href="t3://page?x=1&amp;uid=4#c3">a</a> t3://file?uid=5. t3://page?uid=99999999999',
    },
    { uid: 3, l18n_parent: 1 },
    { uid: 4, records: '1', deleted: 1 },
  ],
  sys_category: [{ uid: 1 }],
  sys_category_record_mm: [1, 4].map((uid) => ({ uid_local: 1, uid_foreign: uid, tablenames: 'tt_content' })),
  sys_file_reference: [
    { uid: 1, uid_local: 6, uid_foreign: 1, tablenames: 'tt_content', fieldname: 'assets' },
  ],
}
const REFERENCES = [
  'sys_category:1.items > tt_content:1',
  'sys_file_reference:1.uid_local > sys_file:6',
  'tt_content:1.assets > sys_file_reference:1',
  'tt_content:1.header_link > pages:7',
  'tt_content:1.records > tt_content:2',
  'tt_content:1.records > tt_content:3',
  'tt_content:2.bodytext > pages:4',
  'tt_content:2.bodytext > sys_file:5',
  'tt_content:2.bodytext > tt_content:3',
  'tt_content:3.l18n_parent > tt_content:1',
]

async function readIndex({ kysely }) {
  const rows = await kysely.selectFrom('sys_refindex').selectAll().execute()
  return rows
    .map((row) => `${row.tablename}:${row.recuid}.${row.field} > ${row.ref_table}:${row.ref_uid}`)
    .sort()
}

describeEachDatabase('the reference index', (newUrl) => {
  async function openFilled() {
    const database = await openDatabase(await newUrl())
    for (const [table, rows] of Object.entries(ROWS)) {
      for (const row of rows) await database.kysely.insertInto(table).values(row).execute()
    }
    return database
  }

  it('is the same whether it is updated or rebuilt', async () => {
    const database = await openFilled()
    for (const table of Object.keys(ROWS)) await updateReferenceIndex(database, table, [1, 2, 3, 4])
    expect(await readIndex(database)).toEqual(REFERENCES)
    expect(await rebuildReferenceIndex(database)).toEqual({ records: 6, references: REFERENCES.length })
    expect(await readIndex(database)).toEqual(REFERENCES)
  })

  it('forgets what a deleted record referred to, and its place in categories', async () => {
    const database = await openFilled()
    await rebuildReferenceIndex(database)
    await database.kysely.updateTable('tt_content').set({ deleted: 1 }).where('uid', '=', 1).execute()
    await updateReferenceIndex(database, 'tt_content', [1])
    expect(await readIndex(database)).toEqual(
      REFERENCES.filter((line) => !/^(tt_content|sys_category):1/.test(line)),
    )
  })

  it('follows a child to its new parent', async () => {
    const database = await openFilled()
    await rebuildReferenceIndex(database)
    await database.kysely.updateTable('sys_file_reference').set({ uid_foreign: 2 }).execute()
    await updateReferenceIndex(database, 'sys_file_reference', [1])
    const assets = (await readIndex(database)).filter((line) => line.includes('.assets'))
    expect(assets).toEqual(['tt_content:2.assets > sys_file_reference:1'])
  })

  it('works in batches and reports its progress', async () => {
    const database = await openDatabase(await newUrl())
    const rows = Array.from({ length: 1200 }, () => ({ records: '1,2' }))
    await database.kysely.insertInto('tt_content').values(rows).execute()
    const reports = []
    await rebuildReferenceIndex(database, {
      onProgress: ({ done, total }) => reports.push(`${done}/${total}`),
    })
    expect(reports).toEqual(['500/1200', '1000/1200', '1200/1200'])
    expect(await readIndex(database)).toHaveLength(2400)
  })
})
