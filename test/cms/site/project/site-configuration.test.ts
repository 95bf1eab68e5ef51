import express from 'express'
import { pagewright } from 'pagewright/express'
import request from 'supertest'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { writeFiles } from '../../../support/project.ts'
import { CONFIG, extension, openProject, printing, SETUP, SITE } from './open-project.ts'

afterEach(() => vi.unstubAllEnvs())

const SET = 'Configuration/Sets/Site/'
const withSet = (files, config = '') => ({
  [CONFIG]: `${SITE}dependencies: [acme/site]\n`,
  ...extension('packages/site', 'site', { [`${SET}config.yaml`]: `name: acme/site\n${config}`, ...files }),
})

describe('options beside config/sites', () => {
  it('leave it unread when they name a setup', async () => {
    const setup = { text: printing('value = options') }
    const { get } = await openProject({ [CONFIG]: 'not: [valid' }, { setup })
    expect(await get()).toBe('options')
  })

  it('leave it unread beside a setup in the root, and say so in development', async () => {
    const { get, warnings } = await openProject(
      { 'setup.typoscript': printing('value = root') },
      { mode: 'development' },
    )
    expect(await get()).toBe('root')
    expect(warnings).toEqual([expect.stringContaining('config/sites is not read')])
  })

  it('win over its keys', async () => {
    const files = {
      [CONFIG]: 'rootPageId: 1\nbase: https://www.example.org/\nsettings: { shop: { city: Kiel, size: 2 } }',
      [SETUP]: printing('value = {$shop.city} {$shop.size}'),
    }
    const { get } = await openProject(files, { base: '/', settings: { shop: { city: 'Ulm' } } })
    expect(await get('http://localhost:3000/about')).toBe('Ulm 2')
  })

  it('must choose one of several sites to give it a base', async () => {
    const files = {
      'config/sites/team/config.yaml': 'rootPageId: 5\nbase: /team/',
      'config/sites/team/setup.typoscript': printing('data = site:identifier'),
    }
    await expect(openProject(files, { base: '/' })).rejects.toThrow('main (1), team (5)')
    expect(await (await openProject(files, { base: '/', rootPageId: 5 })).get()).toBe('team')
  })
})

describe('config.yaml', () => {
  it.each([
    ['a tab', 'rootPageId: 1\nlanguages:\n\t- languageId: 0', ':3: This is no valid YAML'],
    ['a key that stands twice', 'rootPageId: 1\nbase: /\nbase: /a/', ':3: This is no valid YAML'],
    ['a list at the top', '- 1', ':1: The file must hold keys'],
    ['no root page', 'base: /', ':1: A site needs the uid'],
    [
      'a bad locale',
      `${SITE}languages:\n  - { languageId: 0, locale: en }\n  - { languageId: 1, locale: "d e" }`,
      ':5: This language has the locale',
    ],
    [
      'no default language',
      `${SITE}languages:\n  - { languageId: 1, locale: de }`,
      ':4: A site needs a default language',
    ],
    ['a missing import', `${SITE}imports:\n  - resource: nowhere.yaml`, ':4: The imported file nowhere.yaml'],
    ['an import of itself', `${SITE}imports:\n  - resource: config.yaml`, ':4: This import leads back'],
    [
      'an unset variable in its base',
      'rootPageId: 1\nbase: https://%env(NO_SUCH_HOST)%/',
      ':2: The base needs the environment variable NO_SUCH_HOST',
    ],
    [
      'a broken condition',
      `${SITE}baseVariants:\n  - base: /a/\n    condition: 'a =='`,
      ':5: This condition cannot be decided',
    ],
    ['a misspelt set', `${SITE}dependencies:\n  - acme/nowhere`, ':4: There is no set "acme/nowhere"'],
  ])('with %s is an error with file and line', async (_, text, message) => {
    await expect(openProject({ [CONFIG]: text })).rejects.toThrow(CONFIG + message)
  })

  it.each([
    ['a byte-order mark and Windows line ends', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ])('reads the same with %s', async (_, save) => {
    const { get } = await openProject({
      [CONFIG]: save(`${SITE}city: Köln\n`),
      [SETUP]: printing('data = site:city'),
    })
    expect(await get()).toBe('Köln')
  })

  it('takes the base of the first variant that holds in the application context', async () => {
    vi.stubEnv('TYPO3_CONTEXT', 'Production/Staging')
    const variants = `baseVariants:
  - { base: 'http://dev.example.org/', condition: 'applicationContext == "Development"' }
  - { base: 'stage.example.org', condition: 'applicationContext matches "#^Production/Stag#"' }`
    const { site, get } = await openProject({
      [CONFIG]: SITE + variants,
      [SETUP]: printing('data = site:base'),
    })
    expect(await get()).toBe('https://stage.example.org/')
    expect((await site.render('http://dev.example.org/')).status).toBe(404)
  })

  it('joins the lists of all files that a pattern imports', async () => {
    const route = (name) => `routes: [{ route: ${name}.txt, type: staticText, content: ${name} }]`
    const { get } = await openProject({
      [CONFIG]: `${SITE}imports: [{ resource: 'parts/*.yaml', glob: true }]\n${route('own')}`,
      'config/sites/main/parts/a.yaml': route('a'),
      'config/sites/main/parts/b.yaml': route('b'),
    })
    expect([await get('/a.txt'), await get('/b.txt'), await get('/own.txt')]).toEqual(['a', 'b', 'own'])
  })

  it("may have empty lists as TYPO3's backend writes them", async () => {
    const lists = ['imports', 'dependencies', 'routes', 'errorHandling', 'baseVariants'].map(
      (key) => `${key}: {  }\n`,
    )
    const enhancers = 'routeEnhancers: { Suffix: { type: PageType, default: .html, limitToPages: {  } } }'
    const { get } = await openProject({ [CONFIG]: SITE + lists.join('') + enhancers })
    expect(await get('/about')).toBe('About')
  })

  it('lets paths start at public, as in TYPO3, unless the root has the same folder', async () => {
    const { get } = await openProject({
      [SETUP]: "@import 'fileadmin/page.typoscript'",
      'public/fileadmin/page.typoscript': `page = PAGE
        page.includeCSS.own = build/own.css
        page.10 = FLUIDTEMPLATE
        page.10.file = fileadmin/Page.html
        page.20 = FLUIDTEMPLATE
        page.20.file = views/Page.html`,
      'public/build/own.css': 'a { color: red }',
      'public/fileadmin/Page.html': 'from public',
      'public/views/Page.html': ' and public',
      'views/Page.html': ' and the root',
    })
    expect(await get()).toMatch(/own-\w+\.css.*from public and the root/s)
  })

  it('is read again in development, with files that were not there before', async () => {
    const { get, root } = await openProject(
      { [SETUP]: printing('value = {$city} {$size}') },
      { mode: 'development' },
    )
    expect(await get()).toBe('{$city} {$size}')
    writeFiles(root, {
      'config/sites/main/settings.yaml': 'city: Ulm',
      'config/sites/main/constants.typoscript': 'size = 3',
    })
    expect(await get()).toBe('Ulm 3')
  })

  it('explains in development why a live base gives no page on another host', async () => {
    const { site, warnings } = await openProject(
      { [CONFIG]: 'rootPageId: 1\nbase: https://www.example.org/' },
      { mode: 'development' },
    )
    expect((await site.render('http://localhost:3000/')).status).toBe(404)
    expect(warnings).toEqual([
      expect.stringContaining('No site has the host localhost, only www.example.org'),
    ])
  })

  it('lets editors translate into a language that is not enabled yet', async () => {
    const languages =
      'languages: [{ languageId: 0, locale: en }, { languageId: 2, locale: fr, base: /fr/, enabled: false }]'
    const { site, database } = await openProject({ [CONFIG]: SITE + languages })
    await site.dataHandler({ admin: true }).run({ cmd: { pages: { 4: { localize: 2 } } } })
    const query = database.getQueryBuilderForTable('pages').select('sys_language_uid').from('pages')
    query.getRestrictions().removeAll()
    expect((await query.where(query.expr().eq('l10n_parent', 4)).executeQuery()).fetchFirstColumn()).toEqual([
      2,
    ])
    expect((await site.render('/fr/contact')).status).toBe(404)
  })
})

describe('extensions', () => {
  it('are found in packages/ and vendor/, also by a pagewright() in front of the site', async () => {
    const { site, root } = await openProject({
      ...withSet({
        [`${SET}setup.typoscript`]: 'page = PAGE\npage.includeCSS.map = EXT:map/Resources/Public/map.css',
      }),
      ...extension('vendor/acme/map', 'map', { 'Resources/Public/map.css': '.map { color: red }' }),
      'vendor/psr/log/composer.json': '{ "name": "psr/log" }',
      'public/fileadmin/note.txt': 'A note',
      [SETUP]: null,
    })
    const app = express().use(pagewright({ root, csp: 'nonce' }), site)
    const { text } = await request(app).get('/about')
    const [, href] = /href="([^"]+\.css)"[^>]* nonce=/.exec(text)
    expect((await request(app).get(href)).text).toContain('.map')
    expect((await request(app).get('/fileadmin/note.txt')).text).toBe('A note')
  })

  it('name a composer.json that is broken', async () => {
    await expect(openProject({ 'packages/a/composer.json': '{' })).rejects.toThrow(
      'packages/a/composer.json is no valid JSON',
    )
  })
})

describe('sets', () => {
  it('may not depend on each other', async () => {
    const files = withSet(
      { 'Configuration/Sets/B/config.yaml': 'name: acme/b\ndependencies: [acme/site]' },
      'dependencies: [acme/b]',
    )
    await expect(openProject(files)).rejects.toThrow('acme/site -> acme/b -> acme/site')
  })

  it("of TYPO3's plugins are skipped with a warning when they are not there", async () => {
    const { get, warnings } = await openProject({ [CONFIG]: `${SITE}dependencies: [typo3/felogin]` })
    expect(await get()).toBe('Home')
    expect(warnings).toEqual([expect.stringContaining(`${CONFIG}:3: The set "typo3/felogin"`)])
  })

  it('give a setting to TypoScript as it is, whatever it holds', async () => {
    const { get } = await openProject({
      ...withSet({ [`${SET}settings.yaml`]: 'note: "a\\n)\\npage >\\n[END]"' }),
      [SETUP]: printing('value = {$note}'),
    })
    expect(await get()).toBe('a\n)\npage >\n[END]')
  })

  it("let the site empty a list as TYPO3's backend writes it", async () => {
    const { get, warnings } = await openProject({
      ...withSet({
        [`${SET}settings.definitions.yaml`]: 'settings: { tags: { type: stringlist, default: [a] } }',
      }),
      'config/sites/main/settings.yaml': 'tags: {  }',
      [SETUP]: printing('data = siteSettings:tags.0'),
    })
    expect([await get(), warnings]).toEqual(['', []])
  })

  it('warn of a value that cannot have the defined type', async () => {
    const { get, warnings } = await openProject({
      ...withSet({ [`${SET}settings.definitions.yaml`]: 'settings: { size: { type: int, default: 3 } }' }),
      'config/sites/main/settings.yaml': 'size: many',
      [SETUP]: printing('value = {$size}'),
    })
    expect(await get()).toBe('3')
    expect(warnings).toEqual(['The setting "size" is "many", which is no int. Its default is used.'])
  })
})

describe('sys_template records', () => {
  const template = (uid, values) => ({ uid, pid: 1, title: 'Template', sorting: uid, ...values })

  it('cost a cached page no query, and a change shows at once', async () => {
    const rows = { sys_template: [template(1, { config: 'page.10.wrap = (|)' })] }
    const { get, site, queries } = await openProject({}, { rows })
    expect(await get('/about')).toBe('(About)')
    queries.length = 0
    expect(await get('/about')).toBe('(About)')
    expect(queries).toEqual([])
    await site
      .dataHandler({ admin: true })
      .run({ data: { sys_template: { 1: { config: 'page.10.wrap = [|]' } } } })
    expect(await get('/about')).toBe('[About]')
  })

  it('can clear what came before, and be based on others', async () => {
    const sys_template = [
      template(1, { pid: 2, root: 1, clear: 3, basedOn: '2', config: 'page.10.wrap = (|)' }),
      template(2, { pid: 16, basedOn: '1', config: printing('value = base {$city}') }),
    ]
    const { get } = await openProject(
      { 'config/sites/main/constants.typoscript': 'city = Ulm' },
      { rows: { sys_template } },
    )
    expect([await get('/'), await get('/about/team')]).toEqual(['Home', '(base {$city})'])
  })
})
