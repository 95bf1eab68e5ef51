import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { createProject, writeFiles } from '../support/project.ts'
import { createPipeline, errorOf } from './create-pipeline.ts'
import { projectWith } from './installed-packages.ts'

const DEVELOPMENT = { mode: 'development' }
const SLOW = { timeout: 60_000 }

/** A config whose plugin runs this code for each `declaration`. */
const configWith = (code) => `module.exports = ({ env }) => ({ plugins: [{
  postcssPlugin: 'test',
  async Once(root, { result }) { root.walkDecls((declaration) => { ${code} }) },
}] })`

describe('the PostCSS config', SLOW, () => {
  it("runs on the project's CSS and Sass, with the mode, and not on packages", () => {
    const { embed } = createPipeline({
      'postcss.config.cjs': configWith('declaration.value = env'),
      'a.css': '@import "b.scss"; @import "kit/c.css"; a { --mode: none }',
      'b.scss': 'b { --mode: none }',
      'node_modules/kit/c.css': 'i { --mode: none }',
    })
    expect(embed('a.css').code.replace(/\s/g, '')).toBe(
      'b{--mode:production}i{--mode:none}a{--mode:production}',
    )
  })

  it('may stand in a package.json above the root, and can be turned off', () => {
    const folder = projectWith(['autoprefixer'], {
      'package.json': JSON.stringify({
        postcss: { plugins: { autoprefixer: { overrideBrowserslist: 'ie 10' } } },
      }),
      'web/a.css': 'a { user-select: none }',
    })
    const root = join(folder, 'web')
    expect(createPipeline({}, { root, ...DEVELOPMENT }).embed('a.css').code).toContain('-ms-user-select')
    expect(createPipeline({}, { root, postcss: false }).embed('a.css').code).not.toContain('-ms-')
  })

  it('is taken up when it appears or changes in development', () => {
    const { root, embed } = createPipeline({ 'a.css': 'a { top: 0 }' }, DEVELOPMENT)
    embed('a.css')
    for (const value of ['1px', '2px']) {
      writeFiles(root, { 'postcss.config.cjs': configWith(`declaration.value = '${value}'`) })
      expect(embed('a.css').code).toContain(value)
    }
  })

  it('runs again only for a file that a plugin has scanned, and never for our output', () => {
    const root = createProject({
      'postcss.config.cjs':
        configWith(`declaration.value = String(globalThis.runs = (globalThis.runs ?? 0) + 1)
        result.messages.push({ type: 'dir-dependency', dir: __dirname, glob: '**/*.{html,css}' })`),
      'a.css': 'a { order: 0 }',
      'views/home.html': '',
      'notes.txt': '',
    })
    const { link } = createPipeline({}, { root, outDir: join(root, 'views/built'), ...DEVELOPMENT })
    const urls = [link('a.css').url]
    for (const file of ['notes.txt', 'views/home.html', 'views/shop/cart.html', 'views/built/x.css']) {
      writeFiles(root, { [file]: 'changed' })
      urls.push(link('a.css').url)
    }
    expect(urls.slice(1).map((url, index) => url !== urls[index])).toEqual([false, true, true, false])
  })

  it.each([
    [
      'cannot be loaded',
      'module.exports = { plugins: { "not-installed": {} } }',
      /^postcss\.config\.cjs: .*not-installed/,
    ],
    [
      'fails',
      configWith('if (declaration.prop === "top") throw declaration.error("No")'),
      /^a\.css:1: PostCSS failed: No/,
    ],
  ])('leaves plain CSS as it is when it %s, with one warning', (_, config, warning) => {
    const files = {
      'postcss.config.cjs': config,
      'a.css': '@import "b.css"; a { top: 0 }',
      'b.css': 'b { left: 0 }',
    }
    const { embed, logged } = createPipeline(files)
    expect(embed('a.css').code.replaceAll('\n', '')).toBe('b{left:0}a{top:0}')
    expect(logged).toEqual([expect.stringMatching(warning)])
    expect(logged[0]).toContain('postcss: false')
  })
})

describe('Tailwind', SLOW, () => {
  const tailwindProject = (files) =>
    projectWith(['tailwindcss', '@tailwindcss/postcss', '@fortawesome/fontawesome-free'], {
      'package.json': '{}',
      'postcss.config.mjs': `export default { plugins: { '@tailwindcss/postcss': {} } }`,
      'css/a.css': '@import "tailwindcss";',
      ...files,
    })

  it('has the classes of changed and new templates on the next request, and none from our output', () => {
    const root = tailwindProject({ 'views/home.ejs': '<p class="underline">', 'built/old.js': '"uppercase"' })
    const { link, read, logged } = createPipeline({}, { root, outDir: join(root, 'built'), ...DEVELOPMENT })
    expect(read(link('css/a.css'))).toContain('.underline')
    for (const [file, name] of [
      ['views/home.ejs', 'italic'],
      ['views/shop/cart.ejs', 'sticky'],
      ['mail/order.ejs', 'truncate'],
    ]) {
      writeFiles(root, { [file]: `<p class="${name}">` })
      expect(read(link('css/a.css'))).toContain(`.${name}`)
    }
    expect(read(link('css/a.css'))).not.toContain('.uppercase')
    expect(link('css/a.css')).toBe(link('css/a.css'))
    expect(logged).toEqual([])
  })

  it('publishes the files of what it imports, and leaves other stylesheets alone', () => {
    const root = tailwindProject({
      'css/a.css': '@import "tailwindcss"; @import "EXT:parts/card.css";',
      'css/parts/card.css': '.card { @apply italic; background: url(card.png) }',
      'css/parts/card.png': '',
      'plain.css': 'a { top: 0 }',
      'reference.css': '@reference "tailwindcss"; a { @apply italic }',
    })
    const { link, read, logged } = createPipeline({}, { root, extensions: { parts: 'css/parts' } })
    expect(read(link('css/a.css'))).toMatch(/\.card\{[^}]*card-\w{16}\.png/)
    expect(read(link('plain.css'))).toBe('a{top:0}')
    expect(read(link('reference.css'))).toContain('a{font-style:italic}')
    expect(logged).toEqual([])
  })

  it.each(['production', 'development'])('publishes the fonts of a linked package in %s', (mode) => {
    const root = tailwindProject({
      'css/a.css': '@import "tailwindcss"; @import "@fortawesome/fontawesome-free/css/solid.css";',
    })
    const { link, read, logged } = createPipeline({}, { root, mode })
    expect(read(link('css/a.css'))).toMatch(/\.\/fa-solid-900-\w{16}\.woff2/)
    expect(logged).toEqual([])
  })

  it('fails for a class that does not exist, and for an import that may not be published', () => {
    const root = tailwindProject({
      'css/a.css': '@import "tailwindcss"; a { @apply no-such-class }',
      'css/b.css': '@import "tailwindcss"; @import "./.secret.css";',
      'css/.secret.css': 'a { top: 0 }',
    })
    const { link } = createPipeline({}, { root })
    expect(errorOf(() => link('css/a.css'))).toMatchObject({
      code: 2253,
      message: expect.stringMatching(/css\/a\.css.*no-such-class/),
    })
    expect(errorOf(() => link('css/b.css')).code).toBe(2002)
  })

  it('names both cures when there is no config: in an error in development, in a warning in production', () => {
    const root = projectWith(['tailwindcss'], { 'package.json': '{}', 'a.css': '@import "tailwindcss";' })
    const cures = /PostCSS config.*@tailwindcss\/postcss.*Vite/
    expect(() => createPipeline({}, { root, ...DEVELOPMENT }).link('a.css')).toThrow(cures)
    const { link, logged } = createPipeline({}, { root })
    link('a.css')
    expect(logged[0]).toMatch(cures)
  })
})
