import {
  Connection,
  FrontendRestrictionContainer,
  HiddenRestriction,
  TrimMode,
  WorkspaceRestriction,
} from 'pagewright/database'
import { beforeEach, expect, it } from 'vitest'
import { describeEachDatabase } from '../../support/databases.ts'
import { useMigratedDatabase } from '../../support/migrated-database.ts'

describeEachDatabase('QueryBuilder', (newUrl) => {
  const used = useMigratedDatabase(newUrl, { now: () => 6000 })
  const builder = () => used.connection.createQueryBuilder()
  const pages = () => builder().select('uid').from('pages').orderBy('uid')
  const rowsOf = async (query) => (await query.executeQuery()).fetchAllNumeric()
  const uids = async (change) => {
    const query = pages()
    change(query, query.expr())
    return (await rowsOf(query)).flat()
  }

  beforeEach(async () => {
    await used.connection.bulkInsert('pages', [
      { uid: 1, title: 'Home' },
      { uid: 2, pid: 1, title: 'Öl😀' },
      { uid: 3, pid: 1, title: 'abXba', fe_group: '4,5' },
      { uid: 4, hidden: 1 },
      { uid: 5, t3ver_wsid: 2 },
      { uid: 6, starttime: 6060 },
    ])
    await used.connection.bulkInsert('tt_content', [
      { uid: 1, pid: 1, bodytext: 'text' },
      { uid: 2, pid: 4 },
      { uid: 3, pid: 2, deleted: 1 },
    ])
  })

  it('binds plain strings, and compares them exactly', async () => {
    expect(await uids((query, expr) => query.where(expr.eq('title', 'Home')))).toEqual([1])
    expect(await uids((query, expr) => query.where(expr.in('title', ['home', 'Home ', 'title'])))).toEqual([])
  })

  it("takes TYPO3's parameter types and trim modes", async () => {
    const where = (condition) => uids((query, expr) => query.where(condition(query, expr)))
    expect(
      await where((query, expr) =>
        expr.eq(expr.length('title'), query.createNamedParameter('4', Connection.PARAM_INT)),
      ),
    ).toEqual([1])
    expect(
      await where((query, expr) =>
        expr.in('uid', query.createNamedParameter(['2', 'karl'], Connection.PARAM_INT_ARRAY)),
      ),
    ).toEqual([2])
    expect(
      await where((query, expr) =>
        expr.eq(
          expr.trim('title', TrimMode.LEADING, 'H'),
          query.createNamedParameter('ome', Connection.PARAM_STR, ':rest'),
        ),
      ),
    ).toEqual([1])
  })

  it('compares a computed number with digits as a number', async () => {
    expect(await uids((query, expr) => query.where(expr.gt(expr.length('title'), '4')))).toEqual([2, 3])
  })

  it('says so when a plain string was meant as a placeholder or a field', async () => {
    const named = uids((query, expr) => query.where(expr.eq('uid', ':uid')).setParameter('uid', 1))
    await expect(named).rejects.toThrow("expr().raw(':uid')")
    const positional = uids((query, expr) => query.where(expr.eq('uid', '?')).setParameter(0, 1))
    await expect(positional).rejects.toThrow("expr().raw('?')")
    const joined = uids((query, expr) =>
      query.join('pages', 'tt_content', 'c', expr.eq('pages.uid', 'c.pid')),
    )
    await expect(joined).rejects.toThrow("quoteIdentifier('c.pid')")
  })

  it("never takes a visitor's text for a placeholder or a field", async () => {
    for (const text of [':title', ':value1', '?', 'pages.title']) {
      const search = (query, expr) =>
        query
          .where(expr.eq('title', expr.raw(':title')), expr.eq('title', text))
          .setParameter('title', 'Home')
      expect(await uids(search)).toEqual([])
    }
  })

  it('takes SQL text with marked names and placeholders, and leaves its strings alone', async () => {
    const text = "{#pages}.{#pid} = :pid AND title <> ':no ? {#x}' -- it's a comment"
    expect(await uids((query) => query.where(text).setParameter('pid', 1))).toEqual([2, 3])
    expect(await uids((query) => query.where(`uid = ${query.createNamedParameter(4)} OR uid = 1`))).toEqual([
      1,
    ])
  })

  it('finds nothing in an empty list, and everything outside it', async () => {
    expect(await uids((query, expr) => query.where(expr.in('uid', query.createNamedParameter([]))))).toEqual(
      [],
    )
    expect(
      await uids((query, expr) => query.where(expr.notIn('uid', query.createNamedParameter([])))),
    ).toEqual([1, 2, 3])
  })

  it('takes the values of a subquery along', async () => {
    const inner = builder().select('pid').from('tt_content')
    inner.where(inner.expr().in('bodytext', ['text']))
    expect(await uids((query, expr) => query.where(expr.neq('title', 'x'), expr.in('uid', inner)))).toEqual([
      1,
    ])
  })

  it('has bound values and patterns in inSet and notLike', async () => {
    expect(
      await uids((query, expr) => query.where(expr.inSet('fe_group', query.createNamedParameter(5)))),
    ).toEqual([3])
    expect(await uids((query, expr) => query.where(expr.notLike('title', 'hO%')))).toEqual([2, 3])
  })

  it('limits, skips and combines with orWhere', async () => {
    expect(await uids((query) => query.setFirstResult(1))).toEqual([2, 3])
    expect(await uids((query) => query.setFirstResult(1).setMaxResults(1))).toEqual([2])
    expect(await uids((query) => query.setMaxResults(0))).toEqual([])
    expect(await uids((query) => query.where('uid = 1').orWhere('uid > 2'))).toEqual([1, 3])
  })

  it('groups, and filters groups', async () => {
    const query = builder().select('pid').from('pages').groupBy('pid')
    const expr = query.expr()
    query.addSelectLiteral(expr.avg('uid', 'mean')).having(expr.gt(expr.count('*'), 1))
    expect(await rowsOf(query)).toEqual([[1, 2.5]])
  })

  it('counts bytes, trims sets of characters and sorts NULL first', async () => {
    const query = builder().from('pages').where('pid = 1').orderBy('uid')
    const expr = query.expr()
    query.selectLiteral(expr.length('title', 'size'), expr.as(expr.trim('title', 'BOTH', 'ab'), 'cut'))
    expect(await rowsOf(query)).toEqual([
      [7, 'Öl😀'],
      [5, 'X'],
    ])
    expect(await rowsOf(builder().select('uid').from('tt_content').orderBy('bodytext'))).toEqual([[2], [1]])
  })

  it('restricts both sides of a right join', async () => {
    const query = builder().select('c.uid', 'p.uid AS page').from('pages', 'p').orderBy('c.uid')
    expect(await rowsOf(query.rightJoin('p', 'tt_content', 'c', 'c.pid = p.uid'))).toEqual([
      [1, 1],
      [2, null],
    ])
  })

  it('lets restrictions be removed, replaced and added', async () => {
    const visitor = (options) =>
      uids((query) => query.setRestrictions(new FrontendRestrictionContainer(options)))
    expect(await uids((query) => query.getRestrictions().removeByType(HiddenRestriction))).toEqual([
      1, 2, 3, 4,
    ])
    expect(
      await uids((query) => query.getRestrictions().removeAll().add(new WorkspaceRestriction())),
    ).toEqual([1, 2, 3, 4, 6])
    expect(await visitor()).toEqual([1, 2])
    expect(await visitor({ groups: [0, -2, 5], workspace: 2, now: 6060 })).toEqual([1, 2, 3, 5, 6])
    const onRoot = { conditionFor: ({ alias, expr }) => expr.eq(`${alias}.pid`, 0) }
    expect(await uids((query) => query.getRestrictions().add(onRoot))).toEqual([1])
  })

  it('fetches each row once, in any of the ways', async () => {
    const statement = await pages().executeQuery()
    expect([statement.rowCount(), statement.fetch(), statement.fetchColumn()]).toEqual([3, { uid: 1 }, 2])
    const rest = []
    for await (const row of statement) rest.push(row)
    expect([rest, statement.fetch(), statement.fetchAll()]).toEqual([[{ uid: 3 }], undefined, []])
  })

  it('runs a statement again with other values', async () => {
    const query = pages()
    query.where(query.expr().eq('uid', query.createPositionalParameter(0)))
    const statement = await used.connection.executeQuery(query.getSQL(), [1])
    expect(statement.fetchOne()).toBe(1)
    expect((await statement.bindValue(1, 2).execute()).fetchOne()).toBe(2)
    const results = await Promise.all([3, 1].map((uid) => statement.executeQuery([uid])))
    expect(results.map((result) => result.fetchOne())).toEqual([3, 1])
  })

  it('inserts, updates and deletes', async () => {
    expect(await builder().insert('pages').values({ uid: 70, title: 'New' }).executeStatement()).toBe(1)
    const update = builder().update('pages').where('uid = 70')
    await update.set('pid', update.expr().raw('{#pid} + 1')).executeStatement()
    expect(await builder().delete('pages').where('pid = 1').executeStatement()).toBe(3)
  })

  it.each([
    [9040, (query) => query.select('uid, title')],
    [9040, (query) => query.orderBy('uid"; --')],
    [9041, (query) => query.where('1 = 1) OR (1 = 1')],
    [9041, (query) => query.where('1 = 1; DELETE FROM pages')],
    [9041, (query) => query.where("title = 'open")],
    [9042, (query) => query.where('uid = :uid')],
    [9050, (query, expr) => query.where(expr.comparison('uid', 'OR', 1))],
    [9052, (query, expr) => query.where(expr.eq('uid', [1, 2]))],
    [9053, (query, expr) => query.where(expr.in('uid', '1) OR (1'))],
    [9090, (query) => query.orderBy('uid', 'DESC, title')],
    [9091, (query) => query.delete('pages')],
    [9093, (query) => query.setMaxResults('1; --')],
  ])('rejects with %i: %s', async (code, change) => {
    await expect(uids(change)).rejects.toMatchObject({ name: 'UsageError', code })
  })
})
