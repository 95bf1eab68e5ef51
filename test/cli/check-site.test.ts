import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { createDatabase } from '../../src/cms/database/index.ts'
import { createProject } from '../support/project.ts'
import { cli, source } from './cli.ts'

const SITE = 'config/sites/main/'
const CONFIG = 'rootPageId: 1\nbase: /\n'
const CONTENT = `${CONFIG}dependencies: [typo3/fluid-styled-content]\n`
const composer = (key) => JSON.stringify({ name: `acme/${key}`, type: 'typo3-cms-extension' })

/** The exit code, and the report without its summary. */
async function check(files, ...args) {
  const cwd = typeof files === 'string' ? files : createProject(files)
  const { code, stdout, stderr } = await cli(['check', ...args], { cwd })
  return { code, lines: stdout.replaceAll('\\', '/').split('\n').slice(0, -2), stderr }
}

/** The setup starts in line 2. */
const checkPage = (setup, files = {}) => check({ 'setup.typoscript': `page = PAGE\n${setup}`, ...files })
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern))

describe('a site made from options', () => {
  it('has its misspelt content object and its missing template reported', async () => {
    expect(
      await checkPage('page.10 = TXET\npage.20 = FLUIDTEMPLATE\npage.20.file = Absent.html'),
    ).toMatchObject({
      code: 1,
      lines: [
        'setup.typoscript:2: error: There is no content object "TXET". Did you mean TEXT?',
        'setup.typoscript:4: error: The template Absent.html does not exist. Check the path.',
      ],
    })
  })

  it.each([
    ['page.10 =< lib.gone', /:2: error: The reference to "lib.gone" leads nowhere/],
    ['page.10 =< lib.a\nlib.a =< lib.a', /:3: error: .*leads back to itself/],
    ['page.10 =< lib.a\nlib.a.value = 1', /:2: error: .*no type such as TEXT/],
    ['config.pageTitleProviders.a.provider = Acme', /:2: error: .*"Acme"/],
    ['page.10 = TEXT\npage.10.data = field:titel', /:3: warning: .*no column "titel"/],
    ['page.10 < lib.gone', /:2: warning: Nothing is copied: lib.gone/],
    ['page.headerData.5 = EXTBASEPLUGIN', /:2: error: .*contentObjects: \{ 'EXTBASEPLUGIN'/],
    ['page.10 = TEXT\npage.10.stdWrap.append = TXT', /:3: error: .*"TXT"/],
    ['page.10 = CASE\npage.10.key.field = layout\npage.10.wide = TXT', /:4: error: .*"TXT"/],
    [
      'page.10 = USER\npage.10.userFunc = Acme\\Clock->now',
      /:3: error: .*userFunctions: \{ 'Acme\/\/Clock->now'/,
    ],
    ['page.10 = HMENU\npage.10.1 = GMENU', /:3: error: .*must be a TMENU/],
    ['page.10 = TEXT\npage.10.parseFunc =< lib.parseFunk', /:3: error: .*Did you mean parseFunc/],
    [
      'page.10 = FLUIDTEMPLATE\npage.10.template = TEXT\npage.10.template.value = <f:for>',
      /:4: error: .*never closed/,
    ],
    ['page.10 = FLUIDTEMPLATE', /:2: error: .*has no template/],
    ['page.10 = PAGEVIEW\npage.10.paths.10 = gone', /:2: error: .*has no templates/],
    ['page.10 = FLUIDTEMPLATE\npage.10.file = EXT:gone/A.html', /:3: error: There is no extension "gone"/],
    ['page.10 = CONTENT\npage.10.table = tt_contnet', /:3: error: .*Did you mean tt_content/],
    ['page.10 = RECORDS\npage.10.tables = news', /:3: error: There is no table "news"/],
    ['page.10 < styles.content.get\npage.10.select.orderBy = sortng DESC', /:3: error: .*no column "sortng"/],
    ['page.10 < styles.content.get\npage.10.select.where = {#colpoz} = 1', /:3: error: .*no column "colpoz"/],
    [
      'page.10 = TEXT\npage.10.field = titel',
      /:3: warning: .*"pages" has no column "titel". Did you mean title/,
    ],
    ['[page["uid"] == 7]\npage.10 = TXT\n[END]', /:3: error: .*"TXT"/],
    ['lib.spare = USER\nlib.spare.userFunc = gone', /:3: warning: .*"gone"/],
  ])('is told of %j', async (setup, report) => {
    expect((await checkPage(setup)).lines).toEqual(matching(report))
  })

  it.each([
    ['a base that others complete', 'lib.base = FLUIDTEMPLATE\nlib.base.settings.userFunc = x'],
    [
      'an object that contains itself',
      'page.10 =< lib.a\nlib.a = COA\nlib.a.10 =< lib.a\nlib.a.10.10.wrap = |',
    ],
    [
      'what each branch sets',
      '[page["uid"] == 1]\nlib.a = TEXT\n[page["uid"] != 1]\nlib.a = COA\n[END]\npage.10 =< lib.a',
    ],
    ['a branch that constants switch off', '[1 == 0]\npage.10 = TXT\n[END]'],
    ['names that are free', 'page.meta.append = x\npage.10 = LOAD_REGISTER\npage.10.cObject = y'],
    ['a field with a fallback', 'page.10 = TEXT\npage.10.field = short_title // title'],
    [
      'joins, aliases and texts in SQL',
      `page.10 = CONTENT\npage.10.table = pages\npage.10.select {\njoin = tt_content c ON c.pid = pages.uid
       selectFields = pages.uid, count(*) AS amount\norderBy = amount\nwhere = CTYPE = 'a = b' AND NOT (doktype IN (1))\n}
       page.10.renderObj = TEXT\npage.10.renderObj.field = amount`,
    ],
  ])('hears nothing of %s', async (_, setup) => {
    expect(await checkPage(setup)).toMatchObject({ code: 0, lines: [] })
  })

  it('follows templates to their layouts, partials and content objects', async () => {
    const setup = `page.10 = FLUIDTEMPLATE\npage.10 {\ntemplateRootPaths.1 = Pages\nlayoutRootPaths.1 = Layouts
      partialRootPaths.1 = Partials\ntemplateName.cObject = CASE\ntemplateName.cObject {\nkey.field = layout
      1 = TEXT\n1.value = Home\n2 = TEXT\n2.value = Wide\n}\n}`
    const { lines } = await checkPage(setup, {
      'Pages/Home.html': '<f:layout name="Page" /><f:render partial="NeverRendered" />',
      'Layouts/Page.html': '<f:render partial="Maybe" optional="true" />\n<f:render partial="Nav" />',
      'Partials/Nav.html': '<f:render partial="Logo" />\n{f:cObject(typoscriptObjectPath: \'lib.gone\')}',
    })
    expect(lines).toEqual(
      matching(
        /^Partials.Nav.html:1: error: The partial "Logo" was not found.*Partials.Logo.html/,
        /^Partials.Nav.html:2: error: There is no content object at "lib.gone"/,
        /^setup.typoscript:13: error: The template "Wide" was not found/,
      ),
    )
  })

  const OWN_NAMES = `page.10 = CLOCK\npage.20 = USER\npage.20.userFunc = Acme\\Clock->now\npage.30 = FLUIDTEMPLATE
    page.30.template = TEXT\npage.30.template.value = a\npage.30.dataProcessing.1 = weather`
  const OPTIONS = `{ contentObjects: { CLOCK: () => '' }, userFunctions: { 'Acme\\\\Clock->now': () => '' },
    dataProcessors: { weather: { process() {} } } }`

  it.each([
    ['pagewright.config.js', `export const site = ${OPTIONS}`],
    ['server.js', `createSite(${OPTIONS})`],
  ])('keeps the names that it registers in %s', async (file, code) => {
    expect((await checkPage(OWN_NAMES)).lines).toHaveLength(3)
    expect(await checkPage(OWN_NAMES, { [file]: code })).toMatchObject({ code: 0, lines: [] })
  })

  it('is only warned while its options are out of sight', async () => {
    const files = { 'server.js': 'createSite({ database, defaultContent: true })' }
    expect(await checkPage('page.10 =< tt_content.text', files)).toEqual({
      code: 0,
      lines: matching(/:2: warning: /),
      stderr: expect.stringContaining('export them as "site"'),
    })
  })
})

describe('a TYPO3 project', () => {
  const PAGE = 'page = PAGE\npage.10 < styles.content.get'

  it('passes with the shipped sets', async () => {
    const files = { [`${SITE}config.yaml`]: CONTENT, [`${SITE}setup.typoscript`]: PAGE }
    expect(await check(files)).toEqual({ code: 0, lines: [], stderr: '' })
  })

  it.each([
    ['languages: [', /config.yaml:\d: error: This is no valid YAML/],
    ['dependencies:\n  - acme/gone', /config.yaml:4: error: There is no set "acme.gone"/],
    [
      'routeEnhancers:\n  News:\n    type: AcmeNews',
      /config.yaml:5: error: .*News has the unknown type "AcmeNews"/,
    ],
    [
      'imports: [{ resource: routes.yaml }]',
      /routes.yaml:6: error: .*aspects.id has the unknown type "AcmeMapper"/,
    ],
    [
      'errorHandling:\n  - errorHandler: PHP\n    errorPhpClassFQCN: Acme\\NotFound',
      /config.yaml:5: error: .*userFunctions/,
    ],
  ])('is told of %j', async (yaml, report) => {
    const { code, lines } = await check({
      [`${SITE}config.yaml`]: CONFIG + yaml,
      [`${SITE}routes.yaml`]:
        'routeEnhancers:\n  A:\n    type: Simple\n    routePath: /{id}\n    aspects:\n      id: { type: AcmeMapper }',
      [`${SITE}setup.typoscript`]: 'page = PAGE',
    })
    expect({ code, lines }).toEqual({ code: 1, lines: matching(report) })
  })

  const THEME = {
    [`${SITE}config.yaml`]: `${CONFIG}dependencies: [acme/theme]`,
    'vendor/acme/theme/composer.json': composer('theme'),
    'vendor/acme/theme/Configuration/Sets/Theme/config.yaml': 'name: acme/theme',
    'vendor/acme/theme/Configuration/Sets/Theme/setup.typoscript':
      'page = PAGE\npage.10 = PAGEVIEW\npage.10.paths.10 = EXT:theme/View\nlib.spare = USER\nlib.spare.userFunc = php',
    'vendor/acme/theme/View/Pages/Default.html':
      '{namespace t=Acme\\Theme\\ViewHelpers}\n<t:icon />\n{a -> t:trim()}\n<v:page.menu />',
    'vendor/acme/theme/Backend/Module.html': '<f:be.infobox /><f:asset.css href="gone.css" />',
    'vendor/acme/theme/Old/setup.typoscript': '}',
  }

  it('hears of each PHP ViewHelper in the files that it uses, and of nothing else in vendor', async () => {
    const files = {
      ...THEME,
      'packages/own/composer.json': composer('own'),
      'packages/own/Mail.html': '<f:be.link />',
    }
    expect((await check(files)).lines).toEqual(
      matching(
        /^packages.own.Mail.html:1: warning: /,
        /Default.html:2: error: The ViewHelper t:icon .*PHP.*defineViewHelper/,
        /Default.html:3: error: The ViewHelper t:trim/,
        /Default.html:4: error: The prefix "v"/,
      ),
    )
  })

  it('passes once they have their twins', async () => {
    const config = `import { defineViewHelper } from ${source('languages/fluid/index.ts')}
      const twin = defineViewHelper({ arguments: {}, render: () => '' })
      const namespaces = { 'Acme\\\\Theme\\\\ViewHelpers': { icon: twin, trim: twin }, v: { 'page.menu': twin } }
      export const site = { fluid: { namespaces } }`
    expect(await check({ ...THEME, 'pagewright.config.js': config })).toMatchObject({ code: 0, lines: [] })
  })

  it('has its template records, backend layouts and content types checked with --database', async () => {
    const root = createProject({ [`${SITE}config.yaml`]: CONTENT, 'View/Pages/Default.html': '' })
    const url = `sqlite:${join(root, 'site.sqlite')}`
    const database = createDatabase({ url })
    await database.migrate()
    const insert = (table, ...rows) => database.getConnectionForTable(table).bulkInsert(table, rows)
    await insert('pages', { pid: 0, doktype: 1 }, { pid: 1, doktype: 1, backend_layout: 'pagets__wide' })
    await insert(
      'sys_template',
      { pid: 1, config: `${PAGE}\npage.20 = PAGEVIEW\npage.20.paths.1 = View` },
      { pid: 2, config: '\npage.30 = TXT' },
      { pid: 1, config: 'page.40 = TXT', hidden: 1 },
    )
    const types = [{ CType: 'text' }, { CType: 'slider' }, { CType: 'slider' }, { CType: 'old', deleted: 1 }]
    await insert(
      'tt_content',
      ...[...types, { CType: 'list', list_type: 'news' }].map((row) => ({ pid: 1, ...row })),
    )
    await database.close()

    expect((await check(root)).lines).toEqual(matching(/config.yaml: warning: .*no PAGE.*name the database/))
    expect((await check(root, '--database', url)).lines).toEqual(
      matching(
        /^sys_template:1 setup:3: error: Page 2 has the backend layout "wide".*Pages.Wide.html/,
        /^sys_template:2 setup:2: error: .*"TXT"/,
        /^tt_content:2: error: This content element and 1 more .*Define tt_content.slider/,
        /^tt_content:5: error: .*Define tt_content.list.20.news/,
      ),
    )
  })

  it('makes no SQLite file, and fails for a missing database only if the flag names it', async () => {
    const root = createProject({
      [`${SITE}config.yaml`]: CONFIG,
      [`${SITE}setup.typoscript`]: 'page = PAGE',
      'pagewright.config.js': "export const database = { url: 'sqlite:gone.sqlite' }",
    })
    expect(await check(root)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('records are not checked'),
    })
    expect((await check(root, '--database', 'sqlite:gone.sqlite')).code).not.toBe(0)
    expect(existsSync(join(root, 'gone.sqlite'))).toBe(false)
  })
})
