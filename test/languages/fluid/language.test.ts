import { createFluid, parseTemplate } from 'pagewright/fluid'
import { describe, expect, it, onTestFinished, vi } from 'vitest'

// The recorded cases in test/conformance specify the language. This is what they cannot say.
const fluid = createFluid()
const render = (source, variables) => fluid.compile(source)(variables)

class User {
  #name = 'Mira'
  role = 'editor'
  get initial() {
    return this.#name[0]
  }
  getName() {
    return this.#name
  }
  isActive() {
    return true
  }
  remove() {
    throw new Error('A template called a method.')
  }
}

describe('variables', () => {
  it('reads fields, getters and get/is methods of a class, and calls no other method', () => {
    const template = '{u.role} {u.initial} {u.name} {u.active} [{u.remove}]'
    expect(render(template, { u: new User() })).toBe('editor M Mira 1 []')
  })

  it('takes an instance or a Map as the variables themselves', () => {
    expect(render('{role} {initial}<f:variable name="initial" value="X"/>{initial}', new User())).toBe(
      'editor MX',
    )
    expect(render('{a}', new Map([['a', 1]]))).toBe('1')
  })

  it("reads a Map's entries and not its members", () => {
    const m = new Map([
      [2, 'two'],
      ['get', 'g'],
    ])
    expect(render('{m.2} {m.get} [{m.size}{m.keys}]', { m })).toBe('two g []')
  })

  it('loops over Maps, Sets and generators', () => {
    const loop = '<f:for each="{items}" key="k" as="v" iteration="i">{k}={v}/{i.total} </f:for>'
    function* letters() {
      yield* 'ab'
    }
    expect(
      render(loop, {
        items: new Map([
          [9, 'a'],
          [1, 'b'],
        ]),
      }),
    ).toBe('9=a/2 1=b/2 ')
    expect(render(loop, { items: new Set('ab') })).toBe('0=a/2 1=b/2 ')
    expect(render(loop, { items: letters() })).toBe('0=a/2 1=b/2 ')
  })

  it('lets a variable name a loop variable', () => {
    expect(render('<f:for each="{0: 7}" as="{name}">{item}</f:for>[{item}]', { name: 'item' })).toBe('7[]')
  })

  it('shows loop variables to f:inline, which can change them', () => {
    const code = '{n}<f:variable name="n" value="2"/>'
    expect(render('<f:for each="{0: 1}" as="n">{code -> f:inline()}{n}</f:for>', { code })).toBe('12')
  })

  it("never changes the caller's object", () => {
    expect(render('<f:variable name="a" value="2"/>{a}', Object.freeze({ a: 1 }))).toBe('2')
  })

  it.each(['__proto__', 'constructor', 'constructor.name', 'toString', 'hasOwnProperty', 'ownProperty'])(
    'cannot reach %s',
    (path) => {
      for (const o of [{}, [], new User(), new Map(), 'text', User]) {
        expect(render(`[{o.${path}}{o.{path}}{${path}}]`, { o, path })).toBe('[]')
      }
    },
  )

  it('treats __proto__ as a plain name when writing', () => {
    const template =
      '<f:variable name="__proto__" value="{a: 1}"/><f:alias map="{o: {__proto__: {a: 1}}}">[{a}{o.a}]</f:alias>'
    expect(render(template)).toBe('[]')
  })
})

describe('text', () => {
  it.each(['"+process.exit()+"', '`${1}`', '*/ \\u2028 \u2028 \\', '\ud800\0'])(
    'never becomes code: %j',
    (text) => {
      expect(render(text.replace('{1}', '{ 1}'))).toBe(text.replace('{1}', '{ 1}'))
      const key = text.replaceAll('\\', '\\\\')
      expect(render(`<f:for each="{k}" as='${key.replace(/[{}]/g, '')}'>.</f:for>`, { k: [1] })).toBe('.')
    },
  )

  it('keeps the content of CDATA, where only triple braces are Fluid', () => {
    const template = '<![CDATA[{a} <f:comment>c</f:comment> p{{{{a}}}} {{{a -> f:format.raw()}}}]]>{a}'
    expect(render(template, { a: '<' })).toBe('{a} <f:comment>c</f:comment> p{&lt;} <&lt;')
  })

  it("escapes data in f:render's default and in f:cache.disable", () => {
    const template =
      '<f:render section="S" optional="1" default="<i>{a}"/><f:cache.disable>{a}</f:cache.disable>'
    expect(render(template, { a: '<' })).toBe('<i>&lt;&lt;')
  })

  it('knows the built-in ViewHelpers under another prefix', () => {
    const template =
      '{namespace t=TYPO3\\CMS\\Fluid\\ViewHelpers}<t:if condition="0"><t:else>no</t:else></t:if>'
    expect(render(template)).toBe('no')
  })
})

describe('a cast to DateTime', () => {
  const cast = (value) => {
    const template =
      '<f:variable name="date" value="{value as DateTime}"/>{date -> f:format.json() -> f:format.raw()}'
    return JSON.parse(String(render(template, { value })))
  }

  it.each([
    ['01.02.2024', '2024-02-01T00:00:00.000Z'],
    ['2024-03-17 10:00', '2024-03-17T10:00:00.000Z'],
    ['2024-03-17T10:00:00+02:00', '2024-03-17T08:00:00.000Z'],
    ['2024-03-17 +1 week', '2024-03-24T00:00:00.000Z'],
    [86_400, '1970-01-02T00:00:00.000Z'],
    ['Room 12', false],
  ])('reads %j as PHP does, whatever the time zone of the machine', (value, expected) => {
    vi.stubEnv('TZ', 'Asia/Tokyo')
    onTestFinished(() => void vi.unstubAllEnvs())
    expect(cast(value)).toBe(expected)
  })
})

describe('parseTemplate', () => {
  it('gives positions in the text as written, without knowing any ViewHelper', () => {
    const { nodes, source } = parseTemplate(
      '{escaping off}<f:comment>\n\n</f:comment>\n <any:thing a="{b}"/>',
    )
    const call = nodes.at(-1)
    expect(call).toMatchObject({ prefix: 'any', name: 'thing' })
    expect(source.positionOf(call.offset)).toMatchObject({ line: 4, column: 2 })
    expect(source.positionOf(call.arguments[0].value[0].offset)).toMatchObject({ line: 4, column: 16 })
  })
})
