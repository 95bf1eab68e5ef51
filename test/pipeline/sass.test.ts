import { SourceMap } from 'node:module'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { createPagewright } from '../../src/index.ts'
import { createProject, writeFiles } from '../support/project.ts'
import { createPipeline, errorOf, manifest } from './create-pipeline.ts'
import { projectWith } from './installed-packages.ts'

function build(files, options) {
  const { link, read, logged } = createPipeline(files, options)
  return { css: read(link('a.scss')), logged }
}

const THEME = {
  'node_modules/theme/package.json': manifest({ main: 'index.js', sass: 'scss/theme.scss' }),
  'node_modules/theme/index.js': '',
  'node_modules/theme/scss/theme.scss': '@use "parts";',
  'node_modules/theme/scss/parts/_index.scss': '.theme { top: 0 }',
  'node_modules/@ui/kit/package.json': manifest({ exports: { './*': { sass: './src/*' } } }),
  'node_modules/@ui/kit/src/_button.scss': '.theme { top: 0 }',
  'shop/_grün e.sass': '.theme\n  top: 0',
  'shop/plain.css': '.theme { top: 0 }',
}

describe('what Sass loads', () => {
  it.each([
    'theme',
    '~theme',
    'pkg:theme',
    'theme/scss/theme',
    'theme/scss/parts',
    'node_modules/theme/scss/theme.scss',
    './node_modules/theme/scss/parts',
    'pkg:@ui/kit/button',
    '@ui/kit/src/button',
    'EXT:my_Shop/grün e',
    'shop/grün e',
    './shop/plain',
  ])('finds %s', (name) => {
    const files = { ...THEME, 'a.scss': `@use "${name}" as *;` }
    expect(build(files, { extensions: { my_Shop: 'shop' } }).css).toBe('.theme{top:0}')
  })

  it('looks beside the file, then in the load paths, which may be outside the root', () => {
    const folder = createProject({
      'app/a.scss': '@use "near"; @use "far"; a { top: near.$top; left: far.$left }',
      'app/_near.scss': '$top: 1px;',
      'shared/_near.scss': '$top: 9px;',
      'shared/_far.scss': '@forward "sizes";',
      'shared/_sizes.scss': '$left: 2px;',
    })
    const page = createPagewright({
      root: join(folder, 'app'),
      mode: 'production',
      sass: { loadPaths: ['../shared'] },
    }).createPage()
    page.assets.addStyleSheet('a', 'a.scss', {}, { inline: true })
    expect(page.render()).toContain('a{top:1px;left:2px}')
  })

  it('refuses load paths that are no list', () => {
    expect(() => createPagewright({ sass: { loadPaths: 'scss' } })).toThrow(/loadPaths.*a list of folders/)
  })

  it.each([
    ['@use "../secret";', 2004],
    ['@use "sass:meta"; @include meta.load-css("../secret");', 2004],
    ['@use ".hidden/secret";', 2002],
    ['@use "file://FOLDER/secret";', 2252],
    ['@use "FOLDER/secret";', 2252],
    ['@use "EXT:nobody/x";', 2001],
  ])('refuses %s', (text, code) => {
    const folder = createProject({
      '_secret.scss': 'a { top: 0 }',
      'app/.hidden/_secret.scss': 'a { top: 0 }',
    })
    writeFiles(folder, { 'app/a.scss': text.replace('FOLDER', folder) })
    expect(errorOf(() => build({}, { root: join(folder, 'app') })).code).toBe(code)
  })

  it('reads partials in UTF-16', () => {
    const partial = Buffer.from('\ufeffa { content: "ü" }', 'utf16le')
    expect(build({ 'a.scss': '@use "b";', '_b.scss': partial }).css).toBe('a{content:"ü"}')
  })

  it('shows a changed partial, and a new one that comes first, on the next request in development', () => {
    const { root, embed } = createPipeline({ ...THEME, 'a.scss': '@use "theme";' }, { mode: 'development' })
    expect(embed('a.scss').code).toContain('.theme')
    writeFiles(root, { '_theme.scss': '.mine { top: 0 }' })
    expect(embed('a.scss').code).toContain('.mine')
    writeFiles(root, { '_theme.scss': '.next { top: 0 }' })
    expect(embed('a.scss').code).toContain('.next')
  })
})

describe('URLs in Sass', () => {
  it('start at the partial, else at the file that called the mixin, else at the compiled file', () => {
    const { css, logged } = build({
      'a.scss': '@use "card/card"; @use "tools/image"; .c { @include image.show("c") }',
      'card/_card.scss': `@use "../tools/image"; @import "print.css";
        .a { background: url(a.png) } .b { @include image.show("b") } .d { background: url(img/d.png) }`,
      'tools/_image.scss': '@mixin show($name) { top: 0; background: url("#{$name}.png") }',
      'card/print.css': '.print { top: 0 }',
      'card/a.png': 'right',
      'a.png': 'wrong',
      'card/b.png': '',
      'c.png': '',
      'img/d.png': '',
    })
    const right = build({ 'a.scss': 'a { top: url(a.png) }', 'a.png': 'right' }).css.match(/a-\w+\.png/)[0]
    expect(css.match(/\w-\w{16}\.png/g)).toEqual([
      right,
      ...[...'bdc'].map((name) => expect.stringMatching(`^${name}-`)),
    ])
    expect(css).toContain('.print')
    expect(logged).toEqual([])
  })

  it('names the partial and line of a missing file', () => {
    const files = { 'a.scss': '@use "b";', '_b.scss': '// The logo\n\n\na { top: url(gone.png) }' }
    expect(() => build(files, { mode: 'development' })).toThrow('gone.png (_b.scss:4)')
  })
})

it('maps a rule to its line in a partial in development', () => {
  const partial = '// The card\n\n.card {\n  .title { top: 0 }\n}'
  const { link, read } = createPipeline(
    { 'a.scss': '@use "ui/card"; a { top: 0 }', 'ui/_card.scss': partial },
    { mode: 'development' },
  )
  const css = read(link('a.scss'))
  const map = JSON.parse(read({ url: css.match(/sourceMappingURL=(\S+)/)[1] }))
  const line = css.split('\n').findIndex((text) => text.startsWith('.card .title'))
  expect(new SourceMap(map).findEntry(line, 0)).toMatchObject({
    originalSource: 'ui/_card.scss',
    originalLine: 3,
  })
  expect(map.sourcesContent[map.sources.indexOf('ui/_card.scss')]).toBe(partial)
})

describe('what Sass says', () => {
  it('names file and line of an error', () => {
    const error = errorOf(() => build({ 'a.scss': '@use "b";', '_b.scss': 'a {\n  top: $gone;\n}' }))
    expect(error).toMatchObject({ code: 2252, details: { file: '_b.scss', line: 2, column: 8 } })
    expect(error.message).toContain('(_b.scss:2:8): Undefined variable.')
  })

  it('points to loadPaths when a file is not found', () => {
    expect(() => build({ 'a.scss': '@use "gone";' })).toThrow(/a\.scss:1:1.*@use "gone".*sass\.loadPaths/)
  })

  it("logs @warn, and each deprecation in the project's own files once", () => {
    const { logged } = build({
      'a.scss': '@use "b";',
      '_b.scss': '@import "c";\n@import "c";',
      '_c.scss': '@warn "Old";',
    })
    expect(logged).toEqual([expect.stringMatching(/^_b\.scss:1: .*deprecated/), 'a.scss: Old'])
  })
})

describe('real Sass', { timeout: 60_000 }, () => {
  const real = (name, text) => build({}, { root: projectWith([name], { 'a.scss': text }) })

  it("builds Bootstrap with the project's colour, without its deprecation warnings", () => {
    const { css, logged } = real('bootstrap', '@use "bootstrap/scss/bootstrap" with ($primary: #123456);')
    expect(css).toMatch(/--bs-primary: ?#123456/)
    expect(logged).toEqual([])
  })

  it("publishes Font Awesome's fonts", () => {
    const { css, logged } = real(
      '@fortawesome/fontawesome-free',
      '@use "@fortawesome/fontawesome-free/scss/solid";',
    )
    expect(css).toMatch(/\.\/fa-solid-900-\w{16}\.woff2/)
    expect(logged).toEqual([])
  })

  it("publishes GOV.UK Frontend's fonts and images", () => {
    const { css, logged } = real(
      'govuk-frontend',
      `@use "pkg:govuk-frontend/base" with ($govuk-assets-path: "govuk-frontend/dist/govuk/assets/");
       @use "node_modules/govuk-frontend/dist/govuk/components/footer";`,
    )
    expect(css).toMatch(/\.\/govuk-crest-\w{16}\.svg/)
    expect(css).toMatch(/\.\/bold-[\w-]+\.woff2/)
    expect(logged).toEqual([])
  })
})
