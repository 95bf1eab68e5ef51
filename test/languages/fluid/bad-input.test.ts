import { join } from 'node:path'
import fc from 'fast-check'
import {
  LimitError,
  PagewrightError,
  TemplateNotFoundError,
  TemplateRenderError,
  TemplateSyntaxError,
} from 'pagewright'
import { createFluid, defineViewHelper } from 'pagewright/fluid'
import { describe, expect, it } from 'vitest'
import { createEngine, rejectionOf } from './create-engine.ts'

const FILES = {
  'Partials/Teaser.html': '<f:section name="Body"/>',
  'Components/Card/Card.html': '<f:argument name="title" type="string"/>',
  'secret.html': 'secret',
  'Partials/.env': 'secret',
}

async function failureOf(template, variables, files = {}) {
  const { root, fluid } = createEngine({ ...FILES, ...files, 'Templates/Home.html': template })
  return { root, error: await rejectionOf(fluid.render('Home', variables)) }
}

describe('an error', () => {
  it.each([
    ['<f:fro/>', TemplateSyntaxError, 1, 'Did you mean f:for?'],
    ['{a -> f:format.rwa()}', TemplateSyntaxError, 7, 'Did you mean f:format.raw?'],
    ['<f:if conditon="1"/>', TemplateSyntaxError, 7, 'Did you mean condition?'],
    ['<f:if condition="1">', TemplateSyntaxError, 1, '<f:if> is never closed'],
    ['<mu:card/>', TemplateSyntaxError, 1, 'Did you mean my?'],
    ['<my:card titel=""/>', TemplateSyntaxError, 10, 'Did you mean title?'],
    ['<my:crad/>', TemplateNotFoundError, 1, 'Did you mean my:card?'],
    ['<f:render partial="Teasre"/>', TemplateNotFoundError, 1, 'Did you mean Teaser?'],
    ['<f:render partial="Teaser" section="Bdoy"/>', TemplateNotFoundError, 1, 'Did you mean Body?'],
    ['<f:layout name="None"/>', TemplateNotFoundError, 1, 'The layout "None" was not found'],
    ['<my:card title="{list}"/>', TemplateRenderError, 1, 'must be of type string, but is array'],
    ['a {list}', TemplateRenderError, 3, 'An array cannot be printed'],
    ['{promise}', TemplateRenderError, 1, 'A promise cannot be printed'],
  ])('in %s says what and where', async (line, type, column, words) => {
    const variables = { list: [], promise: Promise.resolve() }
    const { root, error } = await failureOf(`<f:comment>\r\n</f:comment>\r\n${line}`, variables)
    const file = join(root, 'Templates/Home.html')
    expect(error).toBeInstanceOf(type)
    expect(error.details).toMatchObject({ file, line: 3, column })
    expect(error.message).toContain(words)
    expect(error.message).toContain(`${file}:3:${column}\n  ${line}\n  ${' '.repeat(column - 1)}^`)
  })

  it('lists the paths searched', async () => {
    const { root, error } = await failureOf('<f:render partial="None"/>')
    expect(error.details.searched).toEqual([join(root, 'Partials/None.html')])
    expect(error.message).toContain(error.details.searched[0])
  })

  it('names only the innermost template', async () => {
    const { error } = await failureOf('<f:render partial="P"/>', {}, { 'Partials/P.html': '\n{1 % 0}' })
    expect(error.message).toContain('P.html:2:1')
    expect(error.message).not.toContain('Home.html')
  })

  it("of the app's own code passes unchanged", async () => {
    const failure = new Error('offline')
    const fail = defineViewHelper({ async: true, render: () => Promise.reject(failure) })
    await expect(createEngine({}, { fail }).fluid.renderString('<x:fail/>')).rejects.toBe(failure)
  })

  it.each([
    [{ partialRootPath: 'a' }, 'Did you mean partialRootPaths?'],
    [{ components: ['a'] }, 'must be an object'],
    [{ layoutRootPaths: 'EXT:shpo/a', extensions: { shop: '.' } }, 'Did you mean shop?'],
    [{ namespaces: { x: { a: () => '' } } }, 'defineViewHelper()'],
  ])('is thrown for the options %j', (options, words) => {
    expect(() => createFluid(options)).toThrow(words)
  })
})

describe("a partial's name", () => {
  it.each(['../secret', 'a/../../secret', '..\\secret', '/../secret', '.env', 'a\0b', 'a'.repeat(5000)])(
    'cannot leave its roots or name a hidden file (%#)',
    async (name) => {
      const { error } = await failureOf('<f:render partial="{name}"/>', { name })
      expect(error).toBeInstanceOf(TemplateNotFoundError)
    },
  )
})

describe('limits', () => {
  it.each([
    [
      '<f:section name="S"><f:render section="S"/><f:render section="S"/></f:section><f:render section="S"/>',
      200,
    ],
    ['<my:loop/>', 200],
    ['{code -> f:inline()}', 200],
    ['<f:spaceless>'.repeat(5000), 100],
    [`{a${' -> f:format.raw()'.repeat(5000)}}`, 100],
    [`<f:if condition="${'('.repeat(5000)}"/>`, 100],
    [`{f:count(subject: ${'{a: '.repeat(5000)}1${'}'.repeat(5000)})}`, 100],
    [`<f:count subject="${'{a: '.repeat(5000)}1${'}'.repeat(5000)}"/>`, 100],
  ])('stop what runs away (%#)', async (template, limit) => {
    const files = { 'Components/Loop/Loop.html': '<my:loop/>' }
    const { error } = await failureOf(template, { code: '{code -> f:inline()}' }, files)
    expect(error).toBeInstanceOf(LimitError)
    expect(error.details.limit).toBe(limit)
  })

  // Quadratic work on these would outlast the test.
  it.each(['{', '{ a ', "{'", '{a:{', '<f:if a="', "<f:if a='b' ", '<![CDATA[', '<a xmlns:', ' '])(
    'let %j be repeated 100,000 times',
    (piece) => {
      const text = `{ ${piece.repeat(100_000)};}`
      expect(createFluid().compile(text)()).toBe(text)
    },
  )
})

describe('arbitrary text', () => {
  const pieces = `{ } { } ( ) ' " \\ : , -> | = ? ! && % + . 0 a _all __proto__ <![CDATA[ ]]> {{{a}}} {a} {a:1} /> >
    f:if( f:for( then: condition: {f:render()} {f:variable()} {f:alias()} {f:section()} {f:slot()} {f:argument()}
    {a->f:for()} {a->f:switch()} {f:inline()} <f:then> </f:then> <f:else/> </f:if> </f:for> <f:comment> </f:comment>`
  const piece = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...pieces.split(/\s+/), ' ', '\n', ' as ') },
    fc.string({ unit: 'binary', maxLength: 3 }),
  )
  const text = fc.array(piece, { maxLength: 10 }).map((parts) => parts.join(''))
  const template = fc
    .tuple(text, text, fc.nat(4))
    .map(
      ([one, other, shape]) =>
        [
          one + other,
          `{${one}}`,
          `<f:if condition="${one}">${other}</f:if>`,
          `<f:for each="{a}" as="${one}">${other}</f:for>`,
          `<f:alias map="{'${one}': '${other}'}">{a.0}</f:alias>`,
        ][shape],
    )

  it('renders or gives one of our errors', () => {
    const fluid = createFluid()
    const outcomes = new Set()
    const property = fc.property(template, (source) => {
      try {
        outcomes.add(typeof fluid.compile(source)({ a: [1] }))
      } catch (error) {
        if (!(error instanceof PagewrightError)) throw error
        outcomes.add('error')
      }
    })
    fc.assert(property, { seed: 4, numRuns: 3000 })
    expect(outcomes).toEqual(new Set(['string', 'error']))
  })
})
