import { createPagewright } from 'pagewright'
import { describe, expect, it } from 'vitest'
import { projectWithEngines } from '../cli/cli.ts'
import { writeFiles } from '../support/project.ts'

const DOCUMENT = '<!doctype html><html><head></head><body></body></html>'

function createApp(files, options = {}) {
  const root = projectWithEngines(files)
  const warnings = []
  const logger = { warn: (text) => warnings.push(text), error() {} }
  const pw = createPagewright({ root, mode: 'development', logger, ...options })
  /** Each script is a source, or a source with its attributes and options. */
  const render = (scripts, html = DOCUMENT, prepare = () => {}) => {
    const page = pw.createPage()
    for (const [source, ...rest] of scripts.map((script) => [script].flat()))
      page.assets.addJavaScript(source, source, ...rest)
    prepare(page)
    return page.inject(html)
  }
  return { root, warnings, render }
}

function warningsOf(files, scripts = Object.keys(files), ...rest) {
  const { render, warnings } = createApp(files)
  render(scripts, ...rest)
  return warnings
}

describe('two classic scripts with one name', () => {
  it.each([
    ['const a: number = 1', 'const a = 2', 'SyntaxError'],
    ['class a {}', 'function a() {}', 'SyntaxError'],
    ['let { b: [a] } = window', 'if (window.b) { var a }', 'SyntaxError'],
    ['enum a { b }', 'let a', 'SyntaxError'],
    ['function a() { return 1 }', 'function a() { return 2 }', 'replaces'],
    ['var a = () => 1', 'var a = document.body', 'replaces'],
  ])('warns of %s and %s', (first, second, effect) => {
    const warnings = warningsOf({ 'a.ts': `type T = 1\n\n${first}`, 'b.js': second })
    expect(warnings).toEqual([
      expect.stringMatching(`^a.ts:3 and b.js:1 both declare "a".*${effect}.*export {}`),
    ])
  })

  it.each([
    ['const a = 1', 'console.log(a)'],
    ['var App = App || {}', 'var App = App || {}; App.b = 1'],
    ['var i = 0', 'var i = 1'],
    ['function a() {}', 'function a(){}'],
    ['function a() {}', 'var a = a || function () { return 1 }'],
    ['function a() {}', 'window.a = () => 2'],
    ['declare const a: number', 'const a = 1'],
    ['const a = 1; export {}', 'const a = 2'],
    ['{ const a = 1 }', 'const a = 2'],
  ])('says nothing of %s and %s', (first, second) => {
    expect(warningsOf({ 'a.ts': first, 'b.js': second })).toEqual([])
  })

  const FILES = { 'a.js': 'const a = 1', 'b.js': 'const a = 2' }

  it.each([{ type: 'module' }, { type: 'text/plain' }, { nomodule: true }])(
    'leaves out a script with %j',
    (attributes) => {
      expect(warningsOf(FILES, ['a.js', ['b.js', attributes]])).toEqual([])
    },
  )

  it("sees inline code, the page's lists, lazy scripts and tags that are written by hand", () => {
    const html = DOCUMENT.replace('</body>', '<script>var a</script><!-- <script>let a</script> --></body>')
    expect(
      [
        ...warningsOf(FILES, ['a.js'], DOCUMENT, (page) => page.assets.addInlineJavaScript('c', 'let a')),
        ...warningsOf(FILES, ['a.js'], DOCUMENT, (page) => page.addJsFile('b.js')),
        ...warningsOf(FILES, ['a.js', ['b.js', {}, { load: 'idle' }]]),
        ...warningsOf(FILES, ['a.js'], html),
      ].map((warning) => warning.replace(/ both declare.*/, '')),
    ).toEqual([
      'a.js:1 and inline script "c"',
      'b.js:1 and a.js:1',
      'a.js:1 and b.js:1',
      "a <script> in the page's HTML and a.js:1",
    ])
  })

  it('logs once, and shows in the inspector until the file is mended', () => {
    const { root, render, warnings } = createApp(FILES, { inspector: true })
    render(['a.js', 'b.js'])
    expect(render(['a.js', 'b.js'])).toContain('<p role="alert">a.js:1 and b.js:1')
    expect(warnings).toHaveLength(1)
    writeFiles(root, { 'b.js': 'const b = 2' })
    expect(render(['a.js', 'b.js'])).not.toContain('role="alert"')
  })

  it('says nothing in production', () => {
    const { render, warnings } = createApp(FILES, { mode: 'production' })
    render(['a.js', 'b.js'])
    expect(warnings).toEqual([])
  })
})

describe('a package as a script', () => {
  it.each([
    ['jquery', '$(() => {})', 'sets no global, but main.js:1 uses "$"', 'jquery/dist/jquery.js'],
    [
      'htmx.org',
      'onclick = () => window.htmx.process(document.body)',
      'uses "htmx"',
      'htmx.org/dist/htmx.min.js',
    ],
    ['sortablejs', 'new Sortable(document.body)', 'uses "Sortable"', 'sortablejs/Sortable.min.js'],
    ['htmx4', 'htmx.process(document.body)', 'runs only after main.js:1', 'htmx4/dist/htmx.min.js'],
    ['chart.js', '', 'only exports', 'chart.js/dist/chart.umd.min.js'],
    ['alpinejs', '', 'only exports', 'alpinejs/dist/cdn.min.js'],
  ])('names the browser file of %s', (name, code, trouble, cure) => {
    const warnings = warningsOf({ 'main.js': code }, [name, 'main.js'])
    expect(warnings).toEqual([expect.stringContaining(trouble)])
    expect(warnings[0]).toContain(`Register "${cure}"`)
    expect(warningsOf({ 'main.js': code }, [cure, 'main.js'])).toEqual([])
  })

  it('warns of CommonJS', () => {
    expect(warningsOf({}, ['react'])).toEqual([expect.stringMatching(/is CommonJS.*import "react"/)])
  })

  it.each([
    [['htmx.org', 'main.js'], 'if (window.htmx) htmx.logAll()'],
    [['htmx.org', 'main.js'], 'const use = (htmx) => htmx.logAll()'],
    [['htmx4', ['main.js', {}, { after: 'htmx4' }]], 'htmx.process(document.body)'],
    [['htmx4', 'main.js'], 'onclick = () => htmx.process(document.body)'],
    [
      ['@hotwired/stimulus', 'main.js'],
      "import { Application } from '@hotwired/stimulus'; Application.start()",
    ],
    [['jquery3', 'jquery-validation', 'select2', 'leaflet', 'main.js'], '$(() => L.map("a"))'],
  ])('says nothing of %j with %s', (scripts, code) => {
    expect(warningsOf({ 'main.js': code }, scripts)).toEqual([])
  })

  it('leaves a module in the import map alone', () => {
    const addModule = (page) => page.assets.addJavaScriptModule('@hotwired/stimulus')
    expect(warningsOf({}, [], DOCUMENT, addModule)).toEqual([])
  })
})
