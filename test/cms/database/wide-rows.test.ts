import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { openDatabase } from '../../support/databases.ts'
import { createProject } from '../../support/project.ts'

const FILLERS = Array.from({ length: 130 }, (_, index) => `filler${index}`)

async function connect(url = 'sqlite::memory:') {
  const connection = (await openDatabase(url)).getConnectionForTable('wide')
  const rows = async (sql, values) => (await connection.executeQuery(sql, values)).fetchAllAssociative()
  const columns = `uid INTEGER, title TEXT, ratio REAL, bytes BLOB, ${FILLERS.map((name) => `${name} INT`)}`
  await rows(`CREATE TABLE IF NOT EXISTS wide (${columns})`)
  return rows
}

describe('a wide row on SQLite', () => {
  it.each(['["a", 1]', '"\\ \n\u0001 ü 😀', '', '007', null])(
    'has the values of a narrow one: %j',
    async (title) => {
      const rows = await connect()
      await rows(
        "INSERT INTO wide (uid, title, ratio, bytes, filler129) VALUES (1, ?, 0.1 + 0.2, x'00', -7)",
        [title],
      )
      const [narrow] = await rows('SELECT title, ratio, bytes, filler0, filler129 FROM wide')
      const [wide] = await rows('SELECT * FROM wide')
      expect(wide).toMatchObject({ ...narrow, title, ratio: 0.1 + 0.2, filler129: -7 })
      expect(Object.keys(wide)).toEqual(['uid', 'title', 'ratio', 'bytes', ...FILLERS])
    },
  )

  it('comes in the order that was asked for', async () => {
    const rows = await connect()
    await rows("INSERT INTO wide (uid, title) VALUES (1, 'b'), (2, 'c'), (3, 'a')")
    expect((await rows('SELECT * FROM wide ORDER BY 2 DESC')).map(({ uid }) => uid)).toEqual([2, 1, 3])
    expect((await rows('SELECT * FROM wide ORDER BY title LIMIT 2;')).map(({ uid }) => uid)).toEqual([3, 1])
  })

  it('keeps a blob that a text column holds', async () => {
    const rows = await connect()
    await rows("INSERT INTO wide (title) VALUES (CAST('some text' AS BLOB))")
    expect(Buffer.from((await rows('SELECT * FROM wide'))[0].title).toString()).toBe('some text')
  })

  it('follows the columns that another process adds and drops', async () => {
    const url = `sqlite:${join(createProject(), 'site.sqlite')}`
    const [rows, other] = [await connect(url), await connect(url)]
    await rows('INSERT INTO wide (uid) VALUES (1)')
    const twice = async () => [...(await rows('SELECT * FROM wide')), ...(await rows('SELECT * FROM wide'))]
    await twice()
    await other("ALTER TABLE wide ADD COLUMN added TEXT DEFAULT 'new'")
    expect((await twice()).map(({ added }) => added)).toEqual(['new', 'new'])
    await other('ALTER TABLE wide DROP COLUMN title')
    expect((await twice()).map((row) => 'title' in row)).toEqual([false, false])
  })
})
