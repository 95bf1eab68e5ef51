import '../../support/hide-sqlite-drivers.ts'
import { createDatabase } from 'pagewright/database'
import { describe, expect, it } from 'vitest'
import { openDatabase } from '../../support/databases.ts'
import { renderSetup } from '../../support/site.ts'

const hasOwnSqlite = process.getBuiltinModule('node:sqlite')?.StatementSync.prototype.columns !== undefined

// Each Node runs one of the two. `npm run test:node-sqlite` brings a Node for the first.
describe('SQLite without an installed driver', () => {
  if (hasOwnSqlite) {
    it('renders a site', async () => {
      expect(await renderSetup('page.10 = TEXT\npage.10.data = page:uid')).toBe('1')
    })

    it('gives plain rows with numbers, and names a duplicate', async () => {
      const connection = (await openDatabase('sqlite::memory:')).getConnectionForTable('pages')
      const result = await connection.executeQuery('SELECT 9007199254740993 AS big, ? AS small', [5])
      expect(result.fetchAssociative()).toStrictEqual({ big: 2 ** 53, small: 5 })
      await connection.insert('pages', { uid: 1 })
      await expect(connection.insert('pages', { uid: 1 })).rejects.toMatchObject({
        details: { reason: 'duplicate' },
        cause: { errcode: 1555 },
      })
    })
  } else {
    it('says what to install, and which Node needs nothing', () => {
      expect(() => createDatabase({ url: 'sqlite::memory:' })).toThrow(/Node 22\.16.*npm install libsql/)
    })
  }
})
