import { describe, expect, it } from 'vitest'
import { AssetBuildError, AssetNotFoundError, ConfigurationError } from '../../src/base/errors/index.ts'
import { createPipeline, errorOf, manifest } from './create-pipeline.ts'

function build(files, options) {
  const { link, read } = createPipeline(files, options)
  return read(link('a.css'))
    .replaceAll('\n', '')
    .replace(/-[\da-f]{16}\./g, '-HASH.')
}

describe('@import', () => {
  it('inlines local files and packages, in order', () => {
    const css = build({
      'a.css':
        '@charset "utf-8"; /* @import "no.css"; */ @import url(ui/b.css);\n@import "reset"; .a { top: 0 }',
      'ui/b.css': '@import "../a.css"; .b { top: 1px }',
      'node_modules/reset/package.json': manifest({ style: 'reset.css' }),
      'node_modules/reset/reset.css': '.reset { top: 2px }',
    })
    expect(css).toBe('.b{top:1px}.reset{top:2px}.a{top:0}')
  })

  it('keeps layer order, and layer, supports and media conditions', () => {
    const css = build({
      'a.css': '@layer x, y; @import "b.css" layer(y) supports(not (display: grid)) print;',
      'b.css': '.b { top: 0 }',
    })
    expect(css).toMatch(
      /^@layer x, y;@supports \(not \(display: grid\)\)\{@media print\{@layer y\{\.b\{top:0}}}}/,
    )
  })

  it('moves remote imports to the top, where they are valid', () => {
    const css = build({
      'a.css': '@import "b.css"; @import url("https://fonts.test/css?w=400;700") screen;',
      'b.css': '@import "//cdn.test/x.css"; .b { top: 0 }',
    })
    expect(css).toBe('@import "//cdn.test/x.css";@import "https://fonts.test/css?w=400;700" screen;.b{top:0}')
  })

  it('keeps the condition around a nested remote import', () => {
    const css = build({ 'a.css': '@import "b.css" print;', 'b.css': '@import "//cdn.test/x.css";' })
    expect(css).toBe('@import "/_pagewright/b-HASH.css" print;')
  })
})

describe('url()', () => {
  it('publishes files relative to the stylesheet that names them, with query and fragment', () => {
    const css = build({
      'a.css': '@import "ui/b.css";',
      'ui/b.css': `@font-face { src: url(f.eot?#iefix) } .b { --icon: url( 'grüne%20Wiese.png' );
        background: image-set("f.png" 1x) }`,
      'ui/f.eot': 'font',
      'ui/f.png': 'image',
      'ui/grüne Wiese.png': 'image',
    })
    expect(css).toContain('./f-HASH.eot?#iefix')
    expect(css).toContain('./grune-Wiese-HASH.png')
    expect(css).toContain('./f-HASH.png')
  })

  it.each(['data:image/png;base64,AA==', '#clip', '/logo.png', 'https://a.test/x.png'])(
    'leaves %s',
    (url) => {
      expect(build({ 'a.css': `a { mask-image: url(${url}) }` })).toContain(url)
    },
  )

  it('does not look inside strings and comments', () => {
    expect(build({ 'a.css': '/* url(x.png) */ a { content: "url(x.png) *zoom:1;" }' })).toBe(
      'a{content:"url(x.png) *zoom:1;"}',
    )
  })

  it('only warns about a file that a package lacks', () => {
    const { embed, logged } = createPipeline({ 'node_modules/old/a.css': 'a { background: url(gone.gif) }' })
    expect(embed('old/a.css').code).toBe('a{background:url(gone.gif)}')
    expect(logged).toEqual([expect.stringContaining('node_modules/old/a.css:1')])
  })

  it('names file and line of a missing file', () => {
    const error = errorOf(() =>
      build(
        { 'a.css': 'a { top: url(b.png);\n\n left: url(lgoo.png) }', 'b.png': '', 'logo.png': '' },
        { mode: 'development' },
      ),
    )
    expect(error).toBeInstanceOf(AssetNotFoundError)
    expect(error.message).toContain('lgoo.png (a.css:3). Did you mean logo.png?')
  })
})

describe('old and broken CSS', () => {
  it.each(['a { *zoom: 1; color: red }', 'a { color: red; *zoom: 1 }'])('serves %s', (css) => {
    expect(build({ 'a.css': css })).toBe('a{color:red}')
  })

  it('does not let a media hack match everywhere', () => {
    expect(build({ 'a.css': '@media screen\\9 { a { top: 0 } } b { top: 0 }' })).toBe('b{top:0}')
  })

  it('names identifier, file and line of a syntax error', () => {
    const error = errorOf(() =>
      build({ 'a.css': '@import "b.css";', 'b.css': 'a {\n  color red;\n}' }, { mode: 'development' }),
    )
    expect(error).toBeInstanceOf(AssetBuildError)
    expect(error.message).toMatch(/^Stylesheet "card" cannot be built \(b\.css:2:/)
    expect(error.details).toMatchObject({ identifier: 'card', file: 'b.css', line: 2 })
  })

  it('only warns about an error in a package, once', () => {
    const { link, embed, logged } = createPipeline({
      'node_modules/old/a.css': 'a { color red } b { top: 0 }',
    })
    link('old/a.css')
    expect(embed('old/a.css').code).toBe('b{top:0}')
    expect(logged).toHaveLength(1)
  })

  it('says that Less needs Vite', () => {
    expect(() => createPipeline({ 'a.less': '' }).link('a.less')).toThrow(/need Vite/)
  })
})

describe.each([
  ['a missing image', '.unused { background: url(../img/gone.gif) }'],
  ['a missing image behind a detour', '.unused { background: url(img/../gone.gif) }'],
  ['a missing import', '@import "gone.css";'],
  ['an import that is no stylesheet', '@import "fonts.php";'],
  ['a stray semicolon', 'p { margin: 0 }; a { margin: 0 }'],
  ['a declaration without a colon', 'p { color red }'],
])('%s', (_, flaw) => {
  const files = { 'theme/a.css': `${flaw} h1 { color: teal }`, 'theme/fonts.php': '' }

  it('is a warning in production', () => {
    const { link, read, logged } = createPipeline(files)
    expect(read(link('theme/a.css'))).toMatch(/h1 ?\{ ?color: ?teal/)
    expect(logged[0]).toMatch(/^theme\/a\.css:1: /)
  })

  it('is an error in development', () => {
    expect(() => createPipeline(files, { mode: 'development' }).link('theme/a.css')).toThrow('theme/a.css:1')
  })
})

describe('targets', () => {
  it("compiles for the project's browserslist", () => {
    const files = { 'a.css': 'a { inset: 0 }', 'a.js': 'window.x = window.a?.b' }
    const old = createPipeline({ ...files, '.browserslistrc': 'chrome 70\nie 11' })
    expect(old.embed('a.css').code).toContain('top:0')
    expect(old.embed('a.js').code).not.toContain('?.')
    const modern = createPipeline(files)
    expect(modern.embed('a.css').code).toContain('inset:0')
    expect(modern.embed('a.js').code).toContain('?.')
  })

  it('reports a browserslist that cannot be read', () => {
    expect(() => build({ 'a.css': '', '.browserslistrc': 'netscape 4' })).toThrow(ConfigurationError)
  })
})

describe('embedding', () => {
  it('gives the text as written when there is nothing to do', () => {
    const text = '/* why */\na   { color: #ff0000 }\n'
    expect(createPipeline({ 'a.css': text }, { mode: 'development' }).embed('a.css').code).toBe(text)
  })

  it('refers to files by their full URL', () => {
    const files = { 'a.css': 'a { background: url(x.png) }', 'x.png': '' }
    const { embed } = createPipeline(files, { mode: 'development', base: 'https://cdn.test/s/' })
    expect(embed('a.css').code).toMatch(/url\("https:\/\/cdn\.test\/s\/x-\w+\.png"\)/)
  })
})
