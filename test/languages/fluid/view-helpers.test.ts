import { defineViewHelper } from 'pagewright/fluid'
import { describe, expect, it } from 'vitest'
import { createPage } from '../../support/create-page.ts'
import { writeFiles } from '../../support/project.ts'
import { createEngine } from './create-engine.ts'

const renderWith = (definition, source, variables, options) =>
  createEngine({}, { it: defineViewHelper(definition) }).fluid.renderString(source, variables, options)

describe('defineViewHelper', () => {
  it('converts arguments to their types and fills in defaults', async () => {
    const definition = {
      arguments: {
        s: { type: 'string' },
        i: { type: 'integer' },
        b: { type: 'boolean' },
        n: { type: 'number', default: 1.5 },
      },
      escapeOutput: false,
      render: (args, { additionalArguments }) => JSON.stringify([args, additionalArguments]),
      additionalArguments: true,
    }
    const html = await renderWith(definition, '<x:it s="5" i="7.9px" b="2 < 1" n="{none}" data-a="b"/>')
    expect(JSON.parse(html)).toEqual([{ s: '5', i: 7, b: false, n: 1.5 }, { 'data-a': 'b' }])
  })

  it('escapes either the children or the output', async () => {
    const render = (_, context) => `<b>${context.renderChildren()}`
    expect(await renderWith({ render }, '<x:it>{a}</x:it>', { a: '&' })).toBe('&lt;b&gt;&amp;')
    expect(await renderWith({ render, escapeOutput: false }, '<x:it>{a}</x:it>', { a: '&' })).toBe('<b>&amp;')
  })

  it('escapes children that are code with their own function, even inside f:format.raw', async () => {
    const definition = {
      escapeOutput: false,
      escapeChildren: (text) => `(${text})`,
      render: (_, context) => context.renderChildren(),
    }
    const children = '{a} {a -> f:format.raw()} {a -> f:format.json()} {a -> f:format.htmlspecialchars()}'
    const html = await renderWith(definition, `<f:format.raw><x:it>${children}</x:it></f:format.raw>`, {
      a: '&',
    })
    expect(html).toBe('(&) & "&" (&amp;)')
  })

  it('makes a condition of a verdict', async () => {
    const definition = { async: true, verdict: async (_, { services }) => services.isAdmin }
    const source = '<x:it><f:then>yes</f:then><f:else>no</f:else></x:it>'
    expect(await renderWith(definition, source, {}, { services: { isAdmin: true } })).toBe('yes')
    expect(await renderWith(definition, source, {}, { services: { isAdmin: false } })).toBe('no')
  })

  it.each([
    [{}, 'exactly one of'],
    [{ render() {}, escapeOuptut: false }, 'Did you mean escapeOutput?'],
    [{ render() {}, arguments: { a: { type: 'strnig' } } }, 'Did you mean string?'],
    [{ render() {}, contentArgument: 'a' }, 'not among the arguments'],
  ])('rejects %j', (definition, words) => {
    expect(() => defineViewHelper(definition)).toThrow(words)
  })
})

describe('an asynchronous ViewHelper', () => {
  const files = {
    'Partials/Slow.html': '{n -> x:later()}',
    'Partials/Fast.html': '{n}',
    'Components/Box/Box.html': '(<f:slot/>)',
    'Layouts/Page.html': '[<f:render section="Main"/>]',
  }

  it('makes a promise only when it runs', async () => {
    const render = createEngine(files).fluid.compile(
      '<my:box><f:render partial="{name}" arguments="{n: 1}"/></my:box>',
    )
    expect(render({ name: 'Fast' })).toBe('(1)')
    await expect(render({ name: 'Slow' })).resolves.toBe('(1)')
  })

  it.each([
    ['<f:for each="{0: 1, 1: 2}" as="n"><my:box>{n -> x:later()}{n}</my:box></f:for>', '(11)(22)'],
    ['<f:if condition="{x:later(value: 0)}" then="a" else="{x:later(value: \'<\')}"/>', '&lt;'],
    ['<f:variable name="a" value="{x:later(value: 2)}"/>{a + 1}', '3'],
    ['<f:format.number>{x:later(value: 2)}</f:format.number>', '2.00'],
    [
      '<f:groupedFor each="{0: {k: 1}, 1: {k: 2}}" as="g" groupBy="k">{groupKey -> x:later()}</f:groupedFor>',
      '12',
    ],
    [
      '<f:layout name="{x:later(value: \'Page\')}"/><f:section name="Main">{x:later(value: 1)}</f:section>',
      '[1]',
    ],
  ])('works in %s', async (source, expected) => {
    expect(await createEngine(files).fluid.renderString(source)).toBe(expected)
  })

  it('runs once for each time that a synchronous parent asks for its children', async () => {
    const definition = { render: (_, context) => `${context.renderChildren()},${context.renderChildren()}` }
    const source = '<x:it><f:variable name="n" value="{n + 1}"/>{n -> x:later()}</x:it>/{n}'
    expect(await renderWith(definition, source, { n: 0 })).toBe('1,2/2')
  })
})

describe('children', () => {
  it('can be rendered against another page, slots included', async () => {
    const { pw, page } = createPage()
    const fragment = pw.createPage()
    const helpers = {
      apart: defineViewHelper({
        async: true,
        render: (_, context) => context.renderChildren({ page: fragment }),
      }),
      where: defineViewHelper({ render: (_, context) => (context.page === fragment ? 'fragment' : 'page') }),
    }
    const { fluid } = createEngine({ 'Components/Box/Box.html': '<x:apart><f:slot/></x:apart>' }, helpers)
    const source = '<my:box><x:later/><x:where/></my:box> <x:where/>'
    expect(await fluid.renderString(source, {}, { page })).toBe('fragment page')
  })

  it('say what to do when they need a page and there is none', async () => {
    await expect(renderWith({ render: (_, { page }) => page }, '<x:it/>')).rejects.toThrow('needs a page')
  })

  it('can be rendered later from their address, until the template changes', async () => {
    let stored
    const hole = defineViewHelper({
      escapeOutput: false,
      render(_, { address, variables }) {
        stored = JSON.stringify([address, variables.all()])
      },
    })
    const files = {
      'Templates/T.html': '<f:layout name="L"/><f:section name="S">{a}</f:section>',
      'Layouts/L.html': '<f:for each="{0: 7}" as="n"><x:hole>{n}<f:render section="S"/></x:hole></f:for>',
    }
    const { root, fluid } = createEngine(files, { hole })
    expect(await fluid.render('T', { a: '<' })).toBe('')

    const otherProcess = createEngine({}, { hole }, { root }).fluid
    expect(await otherProcess.renderAt(...JSON.parse(stored))).toBe('7&lt;')
    writeFiles(root, { 'Layouts/L.html': `${files['Layouts/L.html']}!` })
    await expect(otherProcess.renderAt(...JSON.parse(stored))).rejects.toThrow('another version')
  })
})
