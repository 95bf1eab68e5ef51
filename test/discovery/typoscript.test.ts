import { expect, it } from 'vitest'
import { discover, emptyFiles } from './discover.ts'

it('finds every file that a constant can name, and accepts those that are missing', () => {
  const found = discover({
    ...emptyFiles('css/light.css', 'css/dark.css', 'css/unused.css'),
    'constants.typoscript':
      'site {\nfolder = css\ntheme = gone\ntheme = light\n}\n[night]\nsite.theme = dark',
    'setup.typoscript':
      'page.includeCSS.a = {$site.folder}/{$own ?? $site.theme}.css\npage.includeCSS.b = {$unknown}',
  })
  expect(found).toMatchObject({ sources: ['css/dark.css', 'css/light.css'], broken: [] })
})

it('takes the settings of sites and sets for constants', () => {
  const set = 'packages/site/Configuration/Sets/Site/'
  const found = discover(
    {
      ...emptyFiles('css/default.css', 'css/set.css', 'css/site.css', 'css/unused.css'),
      [`${set}settings.definitions.yaml`]: 'settings: { site.theme: { type: string, default: default } }',
      [`${set}settings.yaml`]: 'site: { theme: set }',
      'config/sites/main/config.yaml': 'settings: { site.theme: site }',
      'config/sites/broken/config.yaml': 'settings: {',
      [`${set}setup.typoscript`]: 'page.includeCSS.a = css/{$site.theme}.css',
    },
    { extensions: { site: 'packages/site' } },
  )
  expect(found.sources).toEqual(['css/default.css', 'css/set.css', 'css/site.css'])
})

it("leaves out the samples in the manuals and tests of a project's extensions", () => {
  const files = {
    'config/sites/main/config.yaml': 'rootPageId: 1',
    'vendor/acme/news/Documentation/sample.typoscript': 'page.includeCSS.a = EXT:yours/a.css',
    'vendor/acme/news/Tests/setup.typoscript': 'page.includeJS.a = EXT:fixture/a.js',
  }
  expect(discover(files, { extensions: { news: 'vendor/acme/news' } }).broken).toEqual([])
})

it('follows copies across files, with the properties that they bring', () => {
  const { entries } = discover({
    ...emptyFiles('app.js', 'remote.js'),
    'lib.typoscript':
      'lib.base {\napp = app.js\napp.type = module\nfar = remote.js\nfar.external = 1\n}\nlib.js < lib.base',
    'page.typoscript': 'page.includeJS < lib.js',
  })
  expect(entries).toMatchObject([{ source: 'app.js', asModule: true }])
})

it('ends on copies that name each other', () => {
  const setup = 'a < b\nb < a\nb.x = a.css\npage.includeCSS < a'
  expect(discover({ 'a.css': '', 'setup.typoscript': setup }).sources).toEqual(['a.css'])
})
