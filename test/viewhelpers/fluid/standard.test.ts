import fc from 'fast-check'
import { createFluid } from 'pagewright/fluid'
import { parseFragment } from 'parse5'
import { describe, expect, it } from 'vitest'

const fluid = createFluid({})
const render = (source, variables = {}) => fluid.renderString(source, variables)

describe('f:format.stripTags', () => {
  it('escapes what is left, without encoding entities twice', async () => {
    const text = '<p>Fish &amp; "chips" & more></p>'
    expect(await render('{text -> f:format.stripTags()}', { text })).toBe(
      'Fish &amp; &quot;chips&quot; &amp; more&gt;',
    )
  })

  it('hands its plain result to f:format.raw and to variables', async () => {
    const source =
      '{text -> f:format.stripTags() -> f:format.raw()} {text -> f:format.stripTags() -> f:length()}'
    expect(await render(source, { text: '<b>"a"</b>' })).toBe('"a" 3')
  })

  it.each([
    [
      '<a href="https://example.org/?a=1&b=2" class="x">',
      '<a href="https://example.org/?a=1&b=2" class="x">',
    ],
    ['<a href="/about">', '<a href="/about">'],
    ['<a onclick="go()">', '<a>'],
    ['<a href=" javascript:go()">', '<a>'],
    ['<a href="&#106;avascript&colon;go()">', '<a>'],
    ['<a <i><script>go()</script>>', '<a>'],
  ])('prints the allowed tag %s as %s', async (text, expected) => {
    expect(await render("{text -> f:format.stripTags(allowedTags: '<a>')}", { text })).toBe(expected)
  })

  it('never lets a value open a tag or leave an attribute', () => {
    const template = fluid.compile(
      '<p title="{text -> f:format.stripTags()}">{text -> f:format.stripTags()}</p>',
    )
    const unit = fc.constantFrom('<', '>', ' ', '"', "'", 'b', '/', '!--', '?', '\0', '&')
    const property = fc.property(fc.string({ unit }), (text) => {
      const [paragraph, ...others] = parseFragment(template({ text })).childNodes
      expect([paragraph.attrs.length, others]).toEqual([1, []])
      expect(paragraph.childNodes.filter(({ nodeName }) => nodeName !== '#text')).toEqual([])
    })
    fc.assert(property, { seed: 1, numRuns: 300 })
  })
})

describe('encodings', () => {
  it('keeps a value inside its CDATA section', async () => {
    expect(await render('{text -> f:format.cdata()}', { text: 'a]]>b' })).toBe(
      '<![CDATA[a]]]]><![CDATA[>b]]>',
    )
  })

  it('writes JSON that cannot end a script', async () => {
    expect(await render('{text -> f:format.json() -> f:format.raw()}', { text: '</script>' })).toBe(
      '"\\u003C\\/script\\u003E"',
    )
  })

  it('escapes what f:debug prints', async () => {
    expect(
      await render('{value -> f:debug(html: true)} {value -> f:debug(typeOnly: true)}', { value: ['<'] }),
    ).toBe('<pre>[ &#039;&lt;&#039; ]</pre> array')
  })
})

describe('arrays', () => {
  it.each([
    ['a Set', () => new Set([3, 1, 2])],
    ['a Map', () => new Map(Object.entries({ a: 3, b: 1, c: 2 }))],
    ['an iterator', () => [3, 1, 2].values()],
  ])('takes %s', async (_kind, create) => {
    const results = ['count', 'first', 'last', 'min', 'join'].map((name) =>
      render(`{items -> f:${name}()}`, { items: create() }),
    )
    expect(await Promise.all(results)).toEqual(['3', '3', '2', '1', '312'])
  })

  it('shuffles a copy', async () => {
    const items = Object.freeze(Array.from({ length: 50 }, (_, index) => index))
    const shuffled = JSON.parse(await render('{items -> f:shuffle() -> f:format.json()}', { items }))
    expect(shuffled).not.toEqual(items)
    expect(shuffled.sort((a, b) => a - b)).toEqual(items)
  })

  it('groups instances by a path through getters', async () => {
    class Event {
      get place() {
        return { city: 'Ghent' }
      }
    }
    const source =
      '<f:groupedFor each="{events}" as="group" groupBy="place.city">{groupKey}:{group -> f:count()}</f:groupedFor>'
    expect(await render(source, { events: [new Event(), new Event()] })).toBe('Ghent:2')
  })
})

describe('bad input', () => {
  it.each([
    ['{f:range(start: 1, end: 9999999999) -> f:count()}', /at most 100000 numbers/],
    ["{f:format.printf(value: '%999999999d', arguments: {0: 1})}", /at most 10000 wide/],
    ['{loop -> f:flatten() -> f:count()}', /contain itself/],
    ["{f:format.case(value: 'a', mode: 'uper')}", /Did you mean upper\?/],
    ["{f:format.trim(value: 'a', side: 'constructor')}", /Use one of both/],
    ['{missing -> f:join()}', /f:join got null/],
  ])('rejects %s', async (source, message) => {
    const loop = []
    loop.push(loop)
    await expect(render(source, { loop })).rejects.toThrow(message)
  })
})
