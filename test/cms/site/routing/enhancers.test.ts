import { describe, expect, it } from 'vitest'
import { describeEachDatabase, openDatabase } from '../../../support/databases.ts'
import { fillWithFixture, PROJECT_FIXTURE } from '../../../support/fixture-database.ts'
import { links, routedProject, shows } from './routed-project.ts'

const simple = (routePath, more) => ({ One: { type: 'Simple', routePath, ...more } })
const ALIAS = { type: 'PersistedAliasMapper', tableName: 'tt_content', routeFieldName: 'subheader' }
const PATTERN = {
  type: 'PersistedPatternMapper',
  tableName: 'tt_content',
  routeFieldPattern: '^.+-(?P<uid>\\d+)$',
  routeFieldResult: '{subheader}-{uid}',
}
const RANGE = { type: 'StaticRangeMapper', start: 1, end: 9 }
const element = (uid, subheader, more) => ({ uid, pid: 5, CType: 'text', subheader, ...more })
const rows = {
  tt_content: [
    { uid: 1, subheader: 'crew' },
    { uid: 51, subheader: 'leute' },
    element(200, 'on-hidden-page', { pid: 12 }),
    element(201, 'for-members', { fe_group: '1' }),
    element(202, 'with/slash'),
  ],
}

describe('a variable', () => {
  it('stays in the query where the path would not give it back', async () => {
    const values = ['a%2Fb', '..', '', 'a,b']
    const setup = links(...values.map((value) => `t3://page?uid=1&q=${value}`))
    const { ask } = await routedProject({ enhancers: simple('/{q}'), setup })
    expect(await ask('/')).toEqual(['/?q=a%2Fb /?q=.. /?q= /a,b'])
  })

  it('gives way to a subpage, also to a hidden one and to one that is made later', async () => {
    const enhancers = simple('/{m}', {
      aspects: { m: { type: 'StaticValueMapper', map: { about: 1, draft: 2, may: 5 } } },
    })
    const { ask, change } = await routedProject({ enhancers, setup: shows('{page:title}{GP:m}') })
    expect(await ask('/about', '/draft', '/may', '/may?m=7')).toEqual(['About', '404', 'Home5', 'Home5'])
    await change({ pages: { NEW1: { pid: 2, title: 'May', slug: '/may', hidden: 0 } } })
    expect(await ask('/may')).toEqual(['May'])
  })

  it('passes through a shortcut, and with addQueryString into links', async () => {
    const setup = `${links(4)}page.50.typolink.addQueryString = 1`
    const { ask } = await routedProject({ enhancers: simple('/tag/{tag}'), setup })
    expect(await ask('/people/tag/a', '/test/tag/a?other=1')).toEqual([
      '307 /about/team/tag/a',
      '/contact/tag/a',
    ])
  })

  it('takes the route that has a place for most arguments', async () => {
    const routes = ['/{year}', '/{year}/{month}'].map((routePath) => ({
      routePath,
      _controller: 'Post::list',
    }))
    const aspects = { month: { type: 'StaticRangeMapper', start: '01', end: '12' } }
    const enhancers = {
      Blog: { type: 'Extbase', namespace: 'b', defaultController: 'Post::list', routes, aspects },
    }
    const setup = links(4, '4?b[year]=2020&b[month]=03', '4?b[year]=2020&b[month]=13')
    const { ask } = await routedProject({ enhancers, setup })
    expect(await ask('/')).toEqual(['/contact /contact/2020/03 /contact/2020?b%5Bmonth%5D=13'])
  })
})

it('limits a PageType to its pages, and finds the root by its index', async () => {
  const enhancers = { Suffix: { type: 'PageType', default: '.html', limitToPages: [1, 2] } }
  const { ask } = await routedProject({ enhancers, setup: links(1, 2, 4) })
  const page = '/index.html /about.html /contact'
  expect(await ask('/index.html', '/about.html', '/contact.html')).toEqual([page, page, '404'])
})

describe('the page cache', () => {
  async function rendersAgain(urls, options) {
    const { get, queries } = await routedProject({ rows, ...options })
    const results = []
    for (const url of urls) {
      await get(url)
      const before = queries.length
      await get(url)
      results.push(queries.slice(before).some(({ sql }) => sql.includes('sys_category')))
    }
    return results
  }
  const setup = 'page.20 = CONTENT\npage.20.table = sys_category\n'

  it('keeps pages with mapped or listed values, whatever their cHash', async () => {
    const enhancers = simple('/{item}/{n}/{sort}', { aspects: { item: ALIAS, n: RANGE } })
    const urls = ['/test/crew/2/up', '/test/crew/3/up?cHash=abc', '/test/crew/2/down']
    const options = { enhancers, setup: setup + shows('{GP:n}{GP:sort}'), cachedQuery: { sort: ['up'] } }
    expect(await rendersAgain(urls, options)).toEqual([false, false, true])
  })

  it('keeps no page under a word that the visitor chose', async () => {
    const enhancers = simple('/show/{item}', { aspects: { item: { ...PATTERN, fallbackValue: null } } })
    const urls = [
      '/test/show/crew-1',
      '/test/show/any-1',
      '/test/show/crew-01',
      '/test/show/nothing',
      '/x?id=20',
    ]
    expect(await rendersAgain(urls, { enhancers, setup })).toEqual([false, true, true, true, true])
  })

  it('follows an alias that changes', async () => {
    const enhancers = simple('/{item}', { aspects: { item: ALIAS } })
    const { ask, change } = await routedProject({
      enhancers,
      rows,
      setup: shows('{GP:item}') + links('20?item=1'),
    })
    expect(await ask('/test/crew', '/')).toEqual(['1/test/crew', '/test/crew'])
    await change({ tt_content: { 1: { subheader: 'staff' }, 2: { subheader: 'crew' } } })
    expect(await ask('/test/crew', '/')).toEqual(['2/test/staff', '/test/staff'])
  })
})

describeEachDatabase('an alias', (newUrl) => {
  it('names only a record that the visitor may see in that language, in its exact spelling', async () => {
    const database = await openDatabase(await newUrl())
    await fillWithFixture(database, rows, PROJECT_FIXTURE.records)
    const enhancers = {
      ...simple('/a/{item}/{n}', { aspects: { item: ALIAS, n: RANGE }, defaults: { n: 1 } }),
      Two: { type: 'Simple', routePath: '/p/{item}', aspects: { item: PATTERN } },
    }
    const { ask, get } = await routedProject({ enhancers, database, setup: shows('{GP:item}') })
    expect(await ask('/a/crew/2', '/a/with/slash', '/de/a/leute', '/de/p/leute-1')).toEqual([
      '1',
      '202',
      '1',
      '1',
    ])
    const closed = '/a/Crew /a/leute /de/a/crew /a/on-hidden-page /a/for-members /p/x-200 /p/x-99999999999'
    expect(new Set(await ask(...closed.split(' ')))).toEqual(new Set(['404']))
    expect(await get('/a/for-members', { groups: [1] })).toBe('201')
  })
})

it('leaves out the routeValuePrefix of an alias', async () => {
  const item = { ...ALIAS, tableName: 'pages', routeFieldName: 'slug', routeValuePrefix: '/' }
  const setup = shows('{GP:item}') + links('20?item=4')
  const { ask } = await routedProject({ enhancers: simple('/of/{item}', { aspects: { item } }), setup })
  expect(await ask('/test/of/about/team')).toEqual(['5/test/of/contact'])
})

it('needs as many queries for the aliases of a longer list', async () => {
  const setup = `page.10 = CONTENT
    page.10.table = tt_content
    page.10.renderObj = TEXT
    page.10.renderObj.typolink.parameter.dataWrap = 4?item={field:uid}`
  const queriesFor = async (length) => {
    const tt_content = Array.from({ length }, (_, index) => element(200 + index, `n${index}`, { pid: 20 }))
    const enhancers = simple('/{item}', { aspects: { item: ALIAS } })
    const { get, queries } = await routedProject({ enhancers, setup, rows: { tt_content } })
    expect((await get('/test')).match(/"\/contact\/n\d+"/g)).toHaveLength(length)
    return queries.length
  }
  expect(await queriesFor(20)).toBe(await queriesFor(2))
})

describe('a wrong configuration', () => {
  it.each([
    [{ One: { type: 'Simple' } }, 'routeEnhancers.One.routePath in config/sites/main/config.yaml is missing'],
    [simple('/{a}/{a}'), 'has {a} twice'],
    [simple('/{a'), 'has a stray brace'],
    [simple('/{a}', { requirements: { a: '(' } }), /requirements\.a .* cannot be used/],
    [simple('/{a}', { limitToPages: 4 }), /limitToPages .* must be a list/],
    [simple('/{a}', { aspects: { a: { ...RANGE, end: 5000 } } }), 'A range may have 1000'],
  ])('%j is an error', async (enhancers, message) => {
    const { get } = await routedProject({ enhancers, setup: '' })
    await expect(get('/')).rejects.toThrow(message)
  })

  it('skips, with one warning each, what needs PHP or a table that is not declared', async () => {
    const enhancers = {
      Own: { type: 'Solr' },
      ...simple('/a/{a}', { aspects: { a: { type: 'DateTimeMapper' } } }),
      News: { type: 'Simple', routePath: '/b/{b}', aspects: { b: { ...ALIAS, tableName: 'tx_news' } } },
    }
    const { ask, warnings } = await routedProject({ enhancers, setup: links('2?a=1') })
    expect(await ask('/', '/de/', '/a/1')).toEqual(['/about?a=1', '/de/ueber-uns?a=1', '404'])
    expect(warnings).toEqual([
      expect.stringMatching(/routeEnhancers\.Own .* "Solr", so it is skipped/),
      expect.stringContaining('"DateTimeMapper", so paths with {a} are skipped'),
      expect.stringContaining('unknown table "tx_news"'),
    ])
  })
})
