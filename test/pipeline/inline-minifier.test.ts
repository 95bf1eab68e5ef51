import { runInNewContext } from 'node:vm'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { InlineMinifier, minifyCode } from '../../src/pipeline/index.ts'
import { createProject } from '../support/project.ts'

function createMinifier() {
  const warnings = []
  const minifier = new InlineMinifier({
    root: createProject(),
    logger: { warn: (text) => warnings.push(text) },
  })
  const minify = (kind, code, tag) => minifier.minify(kind, code, { identifier: 'card', ...tag })
  return { minify, warnings }
}

describe('InlineMinifier', () => {
  it('minifies CSS and JavaScript at first sight', () => {
    const { minify } = createMinifier()
    expect(minify('style', 'a { color: #ff0000; *zoom: 1 }')).toBe('a{color:red}')
    expect(minify('script', 'await  start( 1 )', { type: 'module' })).toBe('await start(1);')
  })

  it('keeps top-level names, and adds no short ones', () => {
    const code =
      'var shared = 1; function twice(value) { return value * 2 }; class Cart { static { this.a = 1 } }'
    const globals = {}
    runInNewContext(createMinifier().minify('script', code), globals)
    expect(
      Object.keys(globals)
        .filter((name) => !name.startsWith('_'))
        .sort(),
    ).toEqual(['shared', 'twice'])
  })

  it.each(['application/json', 'application/LD+json', 'importmap'])(
    'takes only whitespace from %s',
    (type) => {
      const json = '{ "id": 12345678901234567890,\n "text": "a  \\" b", "n": 1.0 }'
      expect(createMinifier().minify('script', json, { type })).toBe(
        '{"id":12345678901234567890,"text":"a  \\" b","n":1.0}',
      )
    },
  )

  it('leaves other types alone, also when it knows the same text as a script', () => {
    const { minify } = createMinifier()
    minify('script', 'a  ( )')
    expect(minify('script', 'a  ( )', { type: 'text/template' })).toBe('a  ( )')
  })

  it.each([
    ['script', 'let = = 1'],
    ['style', 'a { color red }'],
  ])('passes a broken %s unchanged, with one warning', (kind, code) => {
    const { minify, warnings } = createMinifier()
    for (const text of [code, code, `${code} `]) expect(minify(kind, text)).toBe(text)
    expect(warnings).toEqual([expect.stringContaining('"card"')])
  })

  it('stops minifying an identifier whose text keeps changing, and no other', () => {
    const { minify } = createMinifier()
    const results = Array.from({ length: 20 }, (_, n) => minify('script', `user( ${n} )`))
    expect(results.slice(15, 17)).toEqual(['user(15);', 'user( 16 )'])
    expect(minify('script', 'other( 1 )', { identifier: 'other' })).toBe('other(1);')
  })

  it('pauses when its time is spent', () => {
    let now = 0
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 2000))
    onTestFinished(() => clock.mockRestore())
    const { minify } = createMinifier()
    expect(minify('style', 'a { top: 0 }')).toBe('a{top:0}')
    expect(minify('style', 'b { top: 0 }')).toBe('b { top: 0 }')
    now += 60_000
    expect(minify('style', 'b { top: 0 }')).toBe('b{top:0}')
  })

  it('passes very long code unchanged', () => {
    const code = 'a( );'.repeat(60_000)
    expect(createMinifier().minify('script', code)).toBe(code)
  })
})

describe('minifyCode', () => {
  it('minifies, and gives back what does not parse', () => {
    const root = createProject()
    expect(minifyCode('script', 'var  name = 1', root)).toBe('var name=1;')
    expect(minifyCode('style', 'a { color red }', root)).toBe('a { color red }')
  })
})
