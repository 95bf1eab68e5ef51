import { rmSync, symlinkSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { pagewright } from 'pagewright/vite'
import { describe, expect, it } from 'vitest'
import { EntryFinder } from '../../src/discovery/index.ts'
import { SourcePaths } from '../../src/pipeline/index.ts'
import { createProject, writeFiles } from '../support/project.ts'
import { discover, emptyFiles, sourcesOf } from './discover.ts'

const css = (source) => `<% asset.css('${source}') %>`

describe('entries', () => {
  it('merges the uses of one source, however it is spelled', () => {
    const { entries, root } = discover({
      'ui/a.ts': '',
      'ui/a.ejs': "<% asset.script('./a.ts', { inline: true }) %>",
      'server.js': String.raw`res.assets.addJavaScriptModule('a', '.\\ui\\a.ts')`,
    })
    const file = join(root, 'ui/a.ts')
    expect(entries).toEqual([
      { kind: 'script', source: 'ui/a.ts', file, maybeInline: true, asModule: true, isMapped: true },
    ])
  })

  it.each([[['a.css']], [['views/a.css']], [['a.css', 'views/a.css']]])(
    'takes ./a.css to mean %j',
    (files) => {
      const found = discover({ ...emptyFiles(...files), 'views/a.ejs': css('./a.css') })
      expect(found).toMatchObject({ sources: files, broken: [] })
    },
  )

  it('gives a missing source with its place and a suggestion', () => {
    const { broken, root } = discover({ 'views/card.css': '', 'views/a.ejs': `\r\n\n${css('./crad.css')}` })
    expect(broken).toMatchObject([{ template: join(root, 'views/a.ejs'), line: 3 }])
    expect(broken[0].error.message).toMatch(/views\/a.ejs.*Did you mean views\/card.css/)
  })

  it('refuses a source that leaves the root through a linked file or folder', () => {
    const outside = createProject({ 'secret.css': '' })
    const root = createProject({
      'ui/a.css': '',
      'a.ejs': ['ui/a.css', 'ui/b.css', 'out/secret.css'].map(css).join(''),
    })
    symlinkSync(join(outside, 'secret.css'), join(root, 'ui/b.css'))
    symlinkSync(outside, join(root, 'out'), 'junction')
    const { entries, broken } = new EntryFinder({ paths: new SourcePaths(root) }).find()
    expect(entries.map(({ source }) => source)).toEqual(['ui/a.css'])
    expect(broken.map(({ error }) => error.code)).toEqual([2004, 2004])
  })

  it('accepts a missing file in an HTML comment, and a name from the import map', () => {
    const template = `<!-- ${css('gone.css')} --><% asset.module('lit') %>`
    expect(discover({ 'a.ejs': template })).toMatchObject({ entries: [], broken: [] })
  })

  it('refuses what must not be published', () => {
    const { broken } = discover({ '.hidden/a.css': '', 'a.ejs': css('.hidden/a.css') + css('../a.css') })
    expect(broken.map(({ error }) => error.code)).toEqual([2002, 2004])
  })
})

describe('the templates option', () => {
  it("defaults to the app's own text files, and those of its extensions", () => {
    const root = createProject({
      ...emptyFiles('a.ejs', 'node_modules/shop/a.ejs', 'node_modules/x/a.ejs', '.git/a.ejs', 'out (1)/a.js'),
      ...emptyFiles('a.test.ts', 'test/a.ts', 'a.md'),
      'video.ts': Buffer.from([71, 64, 0, 16, 0]),
      'bundle.js': ' '.repeat(2 ** 20 + 1),
    })
    const extensions = { shop: 'node_modules/shop' }
    const ignore = [join(root, 'out (1)')]
    const finder = new EntryFinder({ paths: new SourcePaths(root, extensions), ignore })
    expect(finder.find().scanned).toEqual([join(root, 'a.ejs'), join(root, 'node_modules/shop/a.ejs')])

    const later = ['new/b.pug', 'node_modules/x/b.pug', '.git/b.pug', 'out (1)/b.js', 'b.test.ts', '../b.pug']
    expect(later.filter((file) => finder.isTemplate(join(root, file)))).toEqual(['new/b.pug'])
  })

  it('takes globs, folders, EXT: paths and exclusions', () => {
    const files = emptyFiles(
      'views/a.tpl',
      'views/a.css',
      'views/old/a.ejs',
      '(shop)/a.ejs',
      'ext/a.html',
      'b.ejs',
    )
    const templates = ['./views/**', '!views/old', '(shop)', 'EXT:site/*.html']
    const { scanned, root, finder } = discover(files, { templates, extensions: { site: 'ext' } })
    expect(scanned).toEqual(['views/a.tpl', '(shop)/a.ejs', 'ext/a.html'].map((file) => join(root, file)))
    expect(scanned.filter((file) => finder.isTemplate(file))).toEqual(scanned)
    expect(finder.watchedFolders()).toEqual(['views', '(shop)', 'ext'].map((folder) => join(root, folder)))
  })

  it('works when the root is a link', () => {
    const real = createProject({ 'views/a.ejs': css('./a.css'), 'views/a.css': '' })
    const root = join(createProject(), 'current')
    symlinkSync(real, root, 'junction')
    const finder = new EntryFinder({ paths: new SourcePaths(root), templates: 'views/**' })
    expect(sourcesOf(finder.find())).toEqual(['views/a.css'])
    expect(finder.isTemplate(join(root, 'views/new/b.ejs'))).toBe(true)
  })

  it('rejects other values, and unknown extensions', () => {
    expect(() => pagewright({ templates: [/views/] })).toThrow('must be a glob')
    expect(() => discover({}, { templates: 'EXT:shpo/**', extensions: { shop: '.' } })).toThrow('mean shop?')
  })
})

describe('the entries option', () => {
  it('takes globs under the root, in extensions and in packages', () => {
    const files = {
      ...emptyFiles('themes/a.scss', 'themes/a.d.ts', 'themes/a.md', 'themes/_b.scss', 'ext/icon.svg'),
      ...emptyFiles('node_modules/ui/skins/dark.css', 'node_modules/ui/dist/grid.css'),
      'node_modules/ui/package.json': JSON.stringify({ exports: { './grid': './dist/grid.css' } }),
    }
    const entries = ['themes/*', '!**/_*', 'EXT:site/*.svg', 'ui/skins/*.css', 'ui/grid']
    const found = discover(files, { entries, extensions: { site: 'ext' } })
    expect(found.entries.map(({ kind, source }) => `${kind} ${source}`)).toEqual([
      'style themes/a.scss',
      'file EXT:site/icon.svg',
      'style ui/skins/dark.css',
      'style ui/grid',
    ])
    expect(found.warnings).toEqual([])
  })

  it('warns of each pattern that matches nothing', () => {
    expect(discover({}, { templates: 'veiws/**', entries: 'themes/*.css' }).warnings).toEqual([
      expect.stringContaining('templates pattern "veiws/**" matches no'),
      expect.stringContaining('entries pattern "themes/*.css" matches no'),
    ])
  })
})

describe('a repeat search', () => {
  it('sees new and deleted templates and sources', () => {
    const { finder, root } = discover({ 'a.ejs': css('a.css'), 'b.ejs': css('b.css'), 'b.css': '' })
    writeFiles(root, { 'a.css': '', 'c.css': '', 'c.ejs': css('c.css') })
    rmSync(join(root, 'b.ejs'))
    expect(sourcesOf(finder.find())).toEqual(['a.css', 'c.css'])
  })

  it('rereads a template only when its time or size has changed', () => {
    const { finder, root } = discover(emptyFiles('a.css', 'b.css'))
    const saveAt = (seconds, source) => {
      writeFiles(root, { 'a.ejs': css(source) })
      utimesSync(join(root, 'a.ejs'), seconds, seconds)
      return sourcesOf(finder.find())
    }
    expect([saveAt(1, 'a.css'), saveAt(1, 'b.css'), saveAt(2, 'b.css')]).toEqual([
      ['a.css'],
      ['a.css'],
      ['b.css'],
    ])
  })
})
