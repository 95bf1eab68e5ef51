import { expect, it } from 'vitest'
import { createProject } from '../support/project.ts'
import { cli, projectWithEngines, source } from './cli.ts'

const check = (files, ...paths) => cli(['check', ...paths], { cwd: projectWithEngines(files) })

it.each([
  ['a.html', '\n<f:if condition="1">', /^a.html:2: error: <f:if> is never closed.*\nChecked/],
  ['a.html', '\n\n<f:fro each="{a}" as="b" />', /^a.html:3: error: .*Did you mean f:for/],
  ['a.html', Buffer.from('\uFEFF\r\n<f:nope />', 'utf16le'), /^a.html:2: error/],
  ['setup.typoscript', 'a = 1\n}\n', /^setup.typoscript:2: error/],
  ['a.ejs', "\n<% asset.css('gone.css') %>", /^a.ejs:2: error: .*gone.css/],
  ['a.ejs', '<% if (a) { %>', /^a.ejs: error/],
  ['a.eta', '\n<% if (a', /^a.eta:2: error/],
  ['a.pug', 'p\np(a=', /^a.pug:2: error/],
  ['a.hbs', '\n{{a b=}}', /^a.hbs:2: error: .*Expecting/],
  ['a.njk', '{% inlineCss %}a{}{% endinlineCss %}\n{{ a b }}', /^a.njk:2: error/],
  ['a.liquid', '\n{% if a %}', /^a.liquid:2: error/],
])('finds the mistake in %s: %j', async (name, text, report) => {
  expect(await check({ [name]: text })).toMatchObject({ code: 1, stdout: expect.stringMatching(report) })
})

it("knows the site's ViewHelpers, and leaves HTML that is not Fluid alone", async () => {
  const files = { 'a.html': '<f:link.page pageUid="1">a</f:link.page>', 'mail.html': '<o:p>{{ a }}</o:p>' }
  expect(await check(files)).toMatchObject({ code: 0, stdout: 'Checked 2 files: 0 errors, 0 warnings.\n' })
})

it.each([
  "export const fluid = { components: { my: 'parts' } }",
  "export default { site: { fluid: { components: { my: 'parts' } } } }",
  `import { createFluid } from ${source('viewhelpers/fluid/index.ts')}
   export const fluid = createFluid({ root: import.meta.dirname, components: { my: 'parts' } })`,
])('knows components from the config: %s', async (config) => {
  const files = {
    'pagewright.config.js': config,
    'parts/Card/Card.html': 'a',
    'a.html': '<my:card />\n<my:crad />',
  }
  expect((await check(files)).stdout).toMatch(/^a.html:2: error: .*my:card.*\nChecked/)
})

it('warns of a version of htmx that the loader does not know', async () => {
  const checkWith = (version) => {
    const files = { 'a.html': '', 'node_modules/htmx.org/package.json': JSON.stringify({ version }) }
    return cli(['check'], { cwd: createProject(files) })
  }
  expect(await checkWith('5.0.0')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^package.json: warning: .*htmx.org 5.0.0.*npm install htmx.org@4/),
  })
  expect((await checkWith('4.0.1')).stdout).toContain('0 warnings')
})

it('only warns of a tag that the app may have added, and of an engine that is not installed', async () => {
  expect(await check({ 'a.liquid': '{% mine %}' })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('a.liquid:1: warning'),
  })
  const { stdout } = await cli(['check'], { cwd: createProject({ 'a.pug': 'p' }) })
  expect(stdout).toContain('npm install pug')
})

it.each([
  ['b.ejs', "<% asset.css('b.css', { identifier: 'card' }) %>"],
  ['b.html', '<f:asset.css identifier="card" href="b.css" />'],
  ['b.hbs', '{{asset.css "b.css" identifier="card"}}'],
  ['b.js', "res.assets.addStyleSheet('card', 'b.css')"],
])('finds the second source of an identifier in %s, outside the chosen paths', async (name, text) => {
  const first = "\n<% asset.css('a.css', { identifier: 'card' }) %>"
  const { stdout } = await check({ 'a.css': '', 'b.css': '', 'views/a.ejs': first, [name]: text }, 'views')
  expect(stdout).toContain(`a.ejs:2: error: The identifier "card" is a.css here, but b.css in ${name}:1.`)
  expect(stdout).toContain('Checked 1 file: 1 error,')
})

it('sees no clash in two spellings of a file, in a conditional, or between a script and a stylesheet', async () => {
  const template = `<% asset.css('./a.css', { identifier: 'x' }); asset.css('v/a.css', { identifier: 'x' })
    asset.script('v/a.js', { identifier: 'x' }); asset.css(dark ? 'v/a.css' : 'v/b.css', { identifier: 'y' }) %>`
  expect((await check({ 'v/a.css': '', 'v/b.css': '', 'v/a.js': '', 'v/a.ejs': template })).code).toBe(0)
})

it('fails when there is nothing to check', async () => {
  expect(await check({})).toMatchObject({ code: 1, stderr: expect.stringContaining('nothing to check') })
})

it("reports a component's mistake once, in the component", async () => {
  const { stdout } = await check({
    'pagewright.config.js': "export const fluid = { components: { my: 'parts' } }",
    'parts/Card.html': '\n\n<f:if condition="1">',
    'a.html': '<my:card />',
  })
  expect(stdout).toMatch(/^parts.Card.html:3: error: .*\nChecked 3 files: 1 error,/)
})

it('only warns of an unknown prefix in HTML that shows nothing else of Fluid', async () => {
  const files = { 'pagewright.config.js': 'export const fluid = {}', 'mail.html': '<o:p>a</o:p>' }
  expect(await check(files)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('mail.html:1: warning'),
  })
  expect((await check({ 'a.FLUID': '<o:p>a</o:p>' })).code).toBe(1)
})

it('names TypoScript in an extension by its path', async () => {
  const { stdout } = await check({
    'pagewright.config.js': "export const pagewright = { extensions: { shop: 'packages/shop' } }",
    'packages/shop/setup.typoscript': '}',
  })
  expect(stdout).toMatch(/^packages.shop.setup.typoscript:1: error/)
})
