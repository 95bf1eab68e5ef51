import { basename, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, it } from 'vitest'
import { writeFiles } from '../support/project.ts'
import { createPipeline, errorOf } from './create-pipeline.ts'

/** Builds and runs `main.js`, and gives its exports and the text of each of its stylesheets. */
async function run(pipeline) {
  const linked = pipeline.link('main.js')
  writeFiles(pipeline.outDir, { 'package.json': '{"type":"module"}' })
  const exported = await import(pathToFileURL(join(pipeline.outDir, basename(linked.url))).href)
  const urls = [...new Set(linked.styles.map(({ url }) => url))]
  return { ...exported, sheets: urls.map((url) => pipeline.read({ url })) }
}

const CARD = {
  'main.js': `export { default as card } from './card.module.css'`,
  'card.module.css': '.title { color: red }',
}

describe('CSS modules', () => {
  it('gives a script the names that its stylesheet has', async () => {
    const { card, title, sheets } = await run(
      createPipeline({
        'main.js': `import card, { title } from './card.module.css'; export { card, title }`,
        'card.module.css': String.raw`.title, .is-open, .sm\:wide, .class, .default, :global(.page) { color: red }`,
      }),
    )
    expect(Object.keys(card).sort()).toEqual(['class', 'default', 'is-open', 'sm:wide', 'title'])
    expect(title).toMatch(/^card_\w+_title$/)
    expect(card.title).toBe(title)
    expect(sheets[0]).toContain(`.${title},.${card['is-open']},`)
    expect(sheets[0]).toContain(',.page{')
  })

  it('gives the same names in any folder and mode, and other names to another file', async () => {
    const sources = {
      ...CARD,
      'main.js': `${CARD['main.js']}; export { default as other } from './shop/card.module.css'`,
      'shop/card.module.css': CARD['card.module.css'],
    }
    const first = await run(createPipeline(sources))
    const second = await run(createPipeline(sources, { mode: 'development' }))
    expect(second.card).toEqual(first.card)
    expect(first.other.title).not.toBe(first.card.title)
  })

  it('keeps the names of a file that is registered, or imported without names', async () => {
    const pipeline = createPipeline({ ...CARD, 'main.js': `import './card.module.css'` })
    expect((await run(pipeline)).sheets).toEqual(['.title{color:red}'])
    expect(pipeline.read(pipeline.link('card.module.css'))).toBe('.title{color:red}')
  })

  it('links a file that two modules compose from once, before both', async () => {
    const { a, b, sheets } = await run(
      createPipeline({
        'main.js': `export { a } from './a.module.css'; export { b } from './b.module.css'`,
        'a.module.css': `.a { composes: button from './base.css'; composes: wide from global; top: 1px }`,
        'b.module.css': `.own { top: 3px } .b { composes: button from "./base.css"; composes: own; top: 2px }`,
        'base.css': '.button { top: 0 }',
      }),
    )
    const [button] = a.split(' ')
    expect(a).toMatch(/^base_\w+_button wide a_\w+_a$/)
    expect(b).toMatch(new RegExp(`^${button} b_\\w+_own b_\\w+_b$`))
    expect(sheets).toEqual([
      `.${button}{top:0}`,
      expect.stringMatching(/^\.a_\w+\{top:1px\}$/),
      expect.stringContaining('top:2px'),
    ])
  })

  it.each([
    ['.other { top: 0 }', './base.css has no class "button"'],
    [`.button { composes: title from './card.module.css' }`, 'composes from this file in turn'],
  ])('says why it cannot compose from %s', (base, reason) => {
    const { link } = createPipeline({
      ...CARD,
      'card.module.css': `.title { composes: button from './base.css' }`,
      'base.css': base,
    })
    expect(errorOf(() => link('main.js'))).toMatchObject({
      code: 2250,
      message: expect.stringContaining(reason),
    })
  })

  it('names the line of a flaw, although the names were changed', () => {
    const sources = { ...CARD, 'card.module.css': '.a { top: 0 }\n\n\n\n\n.title { top: url(gone.png) }' }
    expect(() => createPipeline(sources, { mode: 'development' }).link('main.js')).toThrow(
      '(card.module.css:6',
    )
  })

  it('names a file that cannot be parsed', () => {
    const { link } = createPipeline({ ...CARD, 'card.module.css': '.a { top: 0 }\n/* open' })
    expect(errorOf(() => link('main.js'))).toMatchObject({
      code: 2255,
      details: { file: 'card.module.css', line: 2 },
    })
  })

  it('shows a new class on the next request in development', async () => {
    const pipeline = createPipeline(CARD, { mode: 'development' })
    await run(pipeline)
    writeFiles(pipeline.root, { 'card.module.css': '.lead { color: red }' })
    const { card, sheets } = await run(pipeline)
    expect(sheets[0]).toContain(`.${card.lead} `)
  })
})
