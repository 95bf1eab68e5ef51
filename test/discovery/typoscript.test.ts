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
