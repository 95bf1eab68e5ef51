import { runInNewContext } from 'node:vm'
import { createFluid } from 'pagewright/fluid'
import { describe, expect, it } from 'vitest'
import { createPage } from '../../support/create-page.ts'

const value = "a\\'; <b> & \n${1}"
const CODE = "result = '{value}'"
const FILES = {
  'views/Code.html': CODE,
  'views/Outer.html': '<f:render partial="Code" arguments="{_all}" />',
  'views/Rule.html': 'a { color: {value}; }',
  'views/Frame.html': '<f:asset.script><f:render section="Code" /></f:asset.script>',
  'ui/Code.html': `<f:argument name="value" type="string" />${CODE}`,
  'ui/Script.html': '<f:asset.script><f:slot /></f:asset.script>',
  'ui/Plain.html': '<f:slot />',
}

async function render(template, variables) {
  const { root, page } = createPage(FILES)
  const fluid = createFluid({
    root,
    partialRootPaths: ['views'],
    layoutRootPaths: ['views'],
    components: { my: 'ui' },
  })
  const html = await fluid.renderString(template, variables, { page })
  const [{ source }] = [
    ...page.assets.getInlineJavaScripts().values(),
    ...page.assets.getInlineStyleSheets().values(),
  ]
  return { html, source }
}

const script = (children) => `<f:asset.script>${children}</f:asset.script>`

describe('templates that are rendered inside inline code', () => {
  it.each([
    ['a partial', script('<f:render partial="Code" arguments="{_all}" />')],
    ['a partial in a partial', script('<f:render partial="Outer" arguments="{_all}" />')],
    [
      'a section',
      `<f:section name="Code">${CODE}</f:section>${script('<f:render section="Code" arguments="{_all}" />')}`,
    ],
    [
      'a section that a layout renders',
      `<f:layout name="Frame" /><f:section name="Code">${CODE}</f:section>`,
    ],
    ['a component', script('<my:code value="{value}" />')],
    ["a component's children", script(`<my:plain>${CODE}</my:plain>`)],
    ['a slot', `<f:for each="{0: value}" as="item"><my:script>result = '{item}'</my:script></f:for>`],
    ['a fragment', `<my:script><f:fragment>${CODE}</f:fragment></my:script>`],
  ])('keep a value inside its string: %s', async (_, template) => {
    expect(runInNewContext((await render(template, { value })).source)).toBe(value)
  })

  it('keep a value inside its declaration', async () => {
    const variables = { value: 'red; } body { display: none' }
    const direct = await render(`<f:asset.css>${FILES['views/Rule.html']}</f:asset.css>`, variables)
    const nested = await render(
      '<f:asset.css><f:render partial="Rule" arguments="{_all}" /></f:asset.css>',
      variables,
    )
    expect(nested.source).toBe(direct.source)
    expect(nested.source).not.toContain('} body')
  })

  it('are still HTML elsewhere, and as the input of f:format.json', async () => {
    const call = "f:render(partial: 'Code', arguments: _all)"
    const { html, source } = await render(`${script(`{${call} -> f:format.json()}`)}{${call}}`, {
      value: '<b>',
    })
    expect([html, runInNewContext(source)]).toEqual(["result = '&lt;b&gt;'", "result = '&lt;b&gt;'"])
  })
})
