import { expect, it } from 'vitest'
import { cli, projectWithEngines } from './cli.ts'

const SCRIPTS = { 'a.ts': '\nconst button = 1', 'b.js': 'const button = 2' }
const [A, B] = ["<% asset.script('a.ts') %>", "<% asset.script('b.js') %>"]
const check = (files) => cli(['check'], { cwd: projectWithEngines({ ...SCRIPTS, ...files }) })

it.each([
  [{ 'home.ejs': `${A}\n${B}` }, 'home.ejs:2: warning: a.ts:2 and b.js:1 both declare "button"'],
  [
    { 'cart.ejs': A, 'menu.ejs': B, 'home.ejs': "<%- include('cart') %><%- include('./menu.ejs') %>" },
    'menu.ejs:1: warning: a.ts:2',
  ],
  [{ 'home.ejs': A, 'layout.ejs': B }, 'layout.ejs:1: warning: a.ts:2'],
  [{ 'home.ejs': `${A}\n<script>\nlet button</script>` }, 'home.ejs:1: warning: home.ejs:3 and a.ts:2'],
  [
    {
      'home.html': '<f:asset.script src="a.ts" />\n<f:asset.script><![CDATA[\nvar button]]></f:asset.script>',
    },
    'home.html:1: warning: home.html:3 and a.ts:2',
  ],
  [
    { 'home.ejs': "\n<% asset.script('bootstrap') %><script>new bootstrap.Modal('#a')</script>" },
    'home.ejs:2: warning: The script "bootstrap" is an ES module and sets no global, but home.ejs:2 uses "bootstrap". Register "bootstrap/dist/js/bootstrap.bundle.js"',
  ],
])('warns of %j, and does not fail', async (files, warning) => {
  const { code, stdout } = await check(files)
  expect(stdout).toContain(warning)
  expect(stdout).toContain('0 errors, 1 warning.')
  expect(code).toBe(0)
})

it.each([
  {
    'home.ejs': `${A}<a href="/about">`,
    'about.ejs': B,
    'app.js': "res.render('home'); res.render('about')",
  },
  { 'home.ejs': `${A}<% asset.script('b.js', { type: 'module' }) %>` },
  { 'home.ejs': "<% asset.script(isNew ? 'a.ts' : 'b.js') %>" },
  { 'home.ejs': `${A}<% asset.preload('b.js') %>` },
  { 'home.ejs': `${A}${A}<% asset.module('@hotwired/stimulus') %>` },
])('says nothing of %j', async (files) => {
  expect((await check(files)).stdout).toContain('0 errors, 0 warnings')
})
