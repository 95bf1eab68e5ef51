import { createFluid } from 'pagewright/fluid'
import { describe, expect, it } from 'vitest'
import { cli } from '../../cli/cli.ts'
import { createPage } from '../../support/create-page.ts'
import { createProject } from '../../support/project.ts'

const VARIABLES = { name: 'Tea', tint: 'red', count: 2, user: { id: 7 }, items: [1] }
const script = (code) => `<f:asset.script>${code}</f:asset.script>`

async function render(template, mode = 'development') {
  const warnings = []
  const logger = { warn: (text) => warnings.push(text), error() {} }
  const { root, page } = createPage({ 'a.html': `\n${template}` }, { mode, logger, minify: false })
  const html = await createFluid({ root, mode }).renderFile('a.html', VARIABLES, { page })
  return { html: page.inject(html), warnings }
}

const check = async (template) => cli(['check'], { cwd: createProject({ 'a.fluid': `\n${template}` }) })

describe.each([
  [script('if (window.track) { track("{name}") }'), '{name}'],
  [script('track({product: "A {name}"});'), '{name}'],
  [script('track({count: {count}});'), '{count}'],
  [script('if (a) { track({user.id}) }'), '{user.id}'],
  [script('track({all: {items -> f:format.json()}});'), '{items -> f:format.json()}'],
  ['<f:asset.css>a { border: 1px solid {tint} }</f:asset.css>', '{tint}'],
  ['<script type="application/ld+json">{"name": "{name}"}</script>', '{name}'],
  ['<style>a{color:{tint}}</style>', '{tint}'],
  [`<f:for each="{items}" as="item"><a hx-vals='{"id": "{item}"}'></a></f:for>`, '{item}'],
])('%s', (template, written) => {
  it('warns in development, and renders as production does', async () => {
    const [development, production] = [await render(template), await render(template, 'production')]
    expect(development.warnings).toEqual([
      expect.stringContaining(`${written} is printed as written (a.html:2)`),
    ])
    expect(development.warnings[0]).toContain(`{{${written}}}`)
    expect(production).toEqual({ html: development.html, warnings: [] })
  })

  it('is a warning of the check', async () => {
    const stdout = expect.stringContaining(`a.fluid:2: warning: ${written} is printed as written`)
    expect(await check(template)).toMatchObject({ code: 0, stdout })
  })
})

it.each([
  script('if (a) { track("{name}"); }'),
  script('if (a) { const {name} = user }'),
  script('if (a) { if (b) {count} }'),
  script('if (a) { list.map(({name}) => name) }'),
  script('if (a) { use({key:make()}) }'),
  script('if (a) { tiles("{z}/{x}/{y}.png", "{0}", "{{name}}") }'),
  script('<![CDATA[ track({product: "{name}"}) ]]>'),
  '<f:comment>{"a": "{name}"}</f:comment>',
])('says nothing of %s', async (template) => {
  expect((await render(template)).warnings).toEqual([])
  expect((await check(template)).stdout).toContain('0 errors, 0 warnings')
})

it('takes a name that is no variable of the rendering for a placeholder of the script', async () => {
  expect((await render(script('translate({text: "Hello {visitor}"})'))).warnings).toEqual([])
})

it('fills the variable once the cure is applied', async () => {
  const { html, warnings } = await render(script('<![CDATA[ track({product: "{{{name}}}"}) ]]>'))
  expect(html).toContain('track({product: "Tea"})')
  expect(warnings).toEqual([])
})
