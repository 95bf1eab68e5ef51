import { DataHandler } from 'pagewright/data-handler'
import { createDatabase } from 'pagewright/database'
import { createSite } from 'pagewright/site'
import { expect, it, onTestFinished } from 'vitest'
import { describeEachDatabase, openDatabase } from '../support/databases.ts'
import { createProject } from '../support/project.ts'
import { BARE_PAGE } from '../support/site.ts'
import written from './0.1.0/rows.json' with { type: 'json' }

const user = { admin: true }

/** The tables, columns and rows that release 0.1.0 has stored, and then `statements`. */
async function makeFormat1(url, statements = []) {
  const database = await openDatabase(url)
  const connection = database.getConnectionForTable('pages')
  for (const { name, columns } of database.schema.tables.values()) {
    const [first] = written[name] ?? []
    if (first === undefined) {
      await connection.executeStatement(`drop table ${name}`)
      continue
    }
    const drops = [...columns.keys()].filter((field) => !(field in first)).map((field) => `drop column "${field}"`)
    for (const drop of database.dialect === 'sqlite' || drops.length === 0 ? drops : [drops.join()])
      await connection.executeStatement(`alter table ${name} ${drop}`)
    await connection.bulkInsert(name, written[name])
  }
  for (const sql of ['update pagewright_format set version = 1', ...statements]) await connection.executeStatement(sql)
  await database.close()
  return url
}

const rowsOf = (database, table) => database.kysely.selectFrom(table).selectAll().execute()

describeEachDatabase('a database of format 1', (newUrl) => {
  it('is read and written before migrate(), and keeps every value through it', async () => {
    const database = createDatabase({ url: await makeFormat1(await newUrl()) })
    onTestFinished(() => database.close())
    const write = (maps) => new DataHandler(database, { user }).run(maps)
    const setup = { text: `${BARE_PAGE}page.10 = TEXT\npage.10.field = title` }
    expect((await createSite({ root: createProject(), database, setup }).render('/')).body).toBe(written.pages[0].title)
    const undone = database.transaction(async () => {
      await write({ data: { pages: { NEW1: { pid: 1, title: 'Old' } }, tt_content: { NEW2: { pid: 'NEW1' } } } })
      await write({ cmd: { pages: { 1: { copy: 0 } } } })
      await write({ data: { pages: { 1: { seo_title: 'New' } } } })
    })
    await expect(undone).rejects.toThrow('The database lacks it. Call migrate()')

    await database.migrate()
    expect(await rowsOf(database, 'pagewright_format')).toEqual([{ version: 2 }])
    for (const [table, rows] of Object.entries(written)) {
      expect(await rowsOf(database, table)).toEqual(expect.arrayContaining(rows.map((row) => expect.objectContaining(row))))
    }
    await write({ data: { pages: { 1: { seo_title: 'New' } }, sys_template: { NEW1: { pid: 1, title: 'Main' } } } })
    expect(await rowsOf(database, 'pages')).toContainEqual(expect.objectContaining({ seo_title: 'New', sitemap_priority: 0.5 }))
  })

  it("leaves the app's own columns and tables as they are, where we now ship their names", async () => {
    const url = await makeFormat1(await newUrl(), [
      "alter table pages add no_index varchar(9) not null default 'never'",
      'alter table pages add tsconfig integer not null default 0',
      "alter table tt_content add uploads_type varchar(9) not null default 'left over'",
      'create table sys_template (name varchar(9))',
    ])
    const database = await openDatabase(url, {
      pages: { columns: { no_index: { type: 'input', max: 9 }, tsconfig: { type: 'check' } } },
      fe_groups: { columns: { name: { type: 'input' } } },
    })
    const { NEW1, NEW3 } = await new DataHandler(database, { user }).run({
      data: {
        pages: { NEW1: { pid: 1, title: 'Shop', no_index: 'always', tsconfig: 1 } },
        fe_groups: { NEW2: { pid: 1, name: 'Staff' } },
        tt_content: { NEW3: { pid: 1 } },
      },
      cmd: { pages: { NEW1: { copy: 1 } } },
    })
    expect(await rowsOf(database, 'pages')).toContainEqual(expect.objectContaining({ uid: NEW1, no_index: 'always', tsconfig: 1 }))
    expect(await rowsOf(database, 'fe_groups')).toEqual([{ uid: 1, pid: 1, name: 'Staff' }])
    const contents = await rowsOf(database, 'tt_content')
    expect([contents[0].uploads_type, contents.some(({ uid }) => uid === NEW3)]).toEqual(['left over', true])
    await database.kysely.insertInto('sys_template').values({ name: 'Mail' }).execute()
    expect(await rowsOf(database, 'sys_template')).toEqual([{ name: 'Mail' }])
  })
})
