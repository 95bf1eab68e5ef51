import { runInNewContext } from 'node:vm'
import { describe, expect, it } from 'vitest'
import { codeIn, renderView, serveViews } from './render-views.ts'

const document = (content) => `<!doctype html><html><head></head><body>${content}</body></html>`

// The same site in each engine: a layout, and a page that uses a card twice in the engine's most isolated scope.
const ENGINES = {
  ejs: {
    layout: `<% asset.css('site.css', { priority: true }) %>${document('<%- content %>')}`,
    page: `<%- include('layout', { content: include('card/card', { url }) + include('card/card', { url }) }) %>`,
    card: `<%= asset.css('./card.css', { media: 'screen' }) %><% asset.script(url, { defer: true, 'data-x': 1 }) %><p>card</p>`,
    module: `<% asset.module('cart', { source: '/cart.js' }) %>`,
    css: `<% asset.inlineCss(() => { %><style>a { color: <% if (value) { %><%= value %><% } %> }</style><% }, { media: 'print' }) %><p><%= value %></p>`,
    script: `<% asset.inlineScript(() => { %><script>var text = '<%= value %>', data = <%= asset.json({ value }) %></script><% }) %>`,
    raw: `<% asset.inlineScript(() => { %><%- value %><% }) %>`,
    typo: `<% asset.css('/a.css', { priorty: true }) %>`,
  },
  eta: {
    layout: `<% asset.css('site.css', { priority: true }) %>${document('<%~ it.body %>')}`,
    page: `<% layout('./layout') %><%~ include('./card/card') %><%~ include('./card/card', { asset: undefined }) %>`,
    card: `<%= it.asset.css('./card.css', { media: 'screen' }) %><% asset.script(it.url, { defer: true, 'data-x': 1 }) %><p>card</p>`,
    module: `<% asset.module('cart', { source: '/cart.js' }) %>`,
    css: `<% asset.inlineCss(() => { %><style>a { color: <% if (it.value) { %><%= it.value %><% } %> }</style><% }, { media: 'print' }) %><p><%= it.value %></p>`,
    script: `<% asset.inlineScript(() => { %><script>var text = '<%= it.value %>', data = <%= asset.json({ value: it.value }) %></script><% }) %>`,
    raw: `<% asset.inlineScript(() => { %><%~ it.value %><% }) %>`,
    typo: `<% asset.css('/a.css', { priorty: true }) %>`,
  },
  pug: {
    layout: `- asset.css('site.css', { priority: true })\ndoctype html\nhtml\n  head\n  body\n    block content`,
    page: `extends layout\ninclude card/card\nblock content\n  +card(url)\n  +card(url)`,
    card: `mixin card(url)\n  = asset.css('./card.css', { media: 'screen' })\n  - asset.script(url, { defer: true, 'data-x': 1 })\n  p card`,
    module: `- asset.module('cart', { source: '/cart.js' })`,
    css: `+inlineCss({ media: 'print' })\n  if value\n    style.\n      a { color: #{value} }\np= value`,
    script: `+inlineScript.\n  var text = '#{value}', data = #{asset.json({ value })}`,
    raw: `+inlineScript.\n  !{value}`,
    typo: `- asset.css('/a.css', { priorty: true })`,
  },
  hbs: {
    layout: `{{asset.css "site.css" priority=true}}${document('{{> @partial-block}}')}`,
    page: `{{#> layout}}{{> card/card url}}{{> card/card url}}{{/layout}}`,
    card: `{{asset.css "./card.css" media="screen"}}{{asset.script this defer=true data-x=1}}<p>card</p>`,
    module: `{{asset.module "cart" source="/cart.js"}}`,
    css: `{{#asset.inlineCss media="print"}}<style>a { color: {{#with value as |color|}}{{color}}{{/with}} }</style>{{/asset.inlineCss}}<p>{{value}}</p>`,
    script: `{{#asset.inlineScript}}<script>var text = '{{#with data}}{{../value}}{{/with}}', data = {{asset.json data}}</script>{{/asset.inlineScript}}`,
    raw: `{{#asset.inlineScript}}{{{value}}}{{/asset.inlineScript}}`,
    typo: `{{asset.css "/a.css" priorty=true}}`,
  },
  njk: {
    layout: `{{ asset.css('site.css', priority=true) }}${document('{% block content %}{% endblock %}')}`,
    page: `{% extends 'layout.njk' %}{% from 'card/card.njk' import card %}{% block content %}{{ card(url) }}{{ card(url) }}{% endblock %}`,
    card: `{% macro card(url) %}{{ asset.css('views/card/card.css', media='screen') }}{{ asset.script(url, { defer: true, 'data-x': 1 }) }}<p>card</p>{% endmacro %}`,
    module: `{{ asset.module('cart', source='/cart.js') }}`,
    css: `{% inlineCss media='print' %}<style>a { color: {% if value %}{{ value }}{% endif %} }</style>{% endinlineCss %}<p>{{ value }}</p>`,
    script: `{% inlineScript %}<script>var text = '{{ value }}', data = {{ asset.json(data) }}</script>{% endinlineScript %}`,
    raw: `{% inlineScript %}{{ value | safe }}{% endinlineScript %}`,
    typo: `{{ asset.css('/a.css', priorty=true) }}`,
  },
  liquid: {
    options: { outputEscape: 'escape' },
    layout: `{% asset_css 'site.css', priority: true %}${document('{% block %}{% endblock %}')}`,
    page: `{% layout 'layout' %}{% render 'card/card', url: url %}{% render 'card/card', url: url %}`,
    card: `{% asset_css './card.css', media: 'screen', title: nil %}{% asset_script url, defer, data-x: 1 %}<p>card</p>`,
    module: `{% asset_module 'cart', source: '/cart.js' %}`,
    css: `{% asset_inline_css media: 'print' %}<style>a { color: {% if value %}{{ value }}{% endif %} }</style>{% endasset_inline_css %}<p>{{ value }}</p>`,
    script: `{% asset_inline_script %}<script>var text = '{{ value }}', data = {{ data | asset_json }}</script>{% endasset_inline_script %}`,
    raw: `{% asset_inline_script %}{{ value | raw }}{% endasset_inline_script %}`,
    typo: `{% asset_css '/a.css', priorty: true %}`,
  },
}

describe.each(Object.keys(ENGINES))('the helpers in a .%s template', (engine) => {
  const templates = ENGINES[engine]
  const render = (name, locals) => renderView(engine, templates[name], locals, templates.options)
  const serveSite = (files = { 'views/card/card.css': '.card { margin: 0 }' }) =>
    serveViews(engine, {
      [`views/layout.${engine}`]: templates.layout,
      [`views/page.${engine}`]: templates.page,
      [`views/card/card.${engine}`]: templates.card,
      'site.css': 'body { margin: 0 }',
      ...files,
    })

  it('give the page each asset of its layout and partials once, and print nothing', async () => {
    const { html, assets } = await (await serveSite())({ url: '/card.js' })
    const [head, body] = html.split('</head>')

    expect([...assets.getStyleSheets().keys()].sort()).toEqual(['site.css', 'views/card/card.css'])
    expect(head.match(/<link[^>]*>/g)).toEqual([
      expect.stringMatching(/site.*\.css/),
      expect.stringMatching(/^(?=.*card.*\.css)(?=.* media="screen")(?!.*title)/),
    ])
    expect(body).toMatch(/^<body><p>card<\/p><p>card<\/p>\s*<script[^>]*><\/script>\s*<\/body>/)
    for (const attribute of [' src="/card.js"', ' defer', ' data-x="1"']) expect(body).toContain(attribute)
  })

  it('keep simultaneous requests apart', async () => {
    const visit = await serveSite()
    const urls = Array.from({ length: 30 }, (_, index) => `/script-${index}.js`)
    const pages = await Promise.all(urls.map((url) => visit({ url })))
    expect(pages.map(({ html }) => html.match(/\/script-\d+\.js/g))).toEqual(urls.map((url) => [url]))
  })

  if (engine !== 'njk') {
    it('name the partial that asked for a missing file', async () => {
      const visit = await serveSite({})
      await expect(visit({ url: '/card.js' })).rejects.toThrow(`views/card/card.${engine}`)
    })
  }

  it('put a module into the import map', async () => {
    const { html } = await render('module')
    expect(JSON.parse(codeIn('script', html)).imports).toEqual({ cart: '/cart.js' })
  })

  it('keep CSS values usable in a block', async () => {
    const { html } = await render('css', { value: 'rgb(0 0 0 / 50%)' })
    expect(codeIn('style', html)).toBe('a { color: rgb(0 0 0 / 50%) }')
    expect(html).toContain('<style media="print">')
  })

  it('keep a value inside its declaration, and escape for HTML again after the block', async () => {
    const { html } = await render('css', { value: 'red;}<b>' })
    expect(codeIn('style', html)).toBe('a { color: red\\3b \\7d \\3c b\\3e  }')
    expect(html).toContain('<p>red;}&lt;b&gt;</p>')
  })

  it('carry any text into a script unchanged, in a string or as JSON', async () => {
    const value = `O'Neil & "Sons" \\ \n </script><!-- ü😀 \u2028`
    const { html } = await render('script', { value, data: { value } })
    const globals = {}
    runInNewContext(codeIn('script', html), globals)
    expect(globals).toEqual({ text: value, data: { value } })
  })

  it("let the engine's raw output write code", async () => {
    const { html } = await render('raw', { value: 'start("a" < "b")' })
    expect(codeIn('script', html)).toBe('start("a" < "b")')
  })

  it("send a misspelled option to Express's error handler", async () => {
    await expect(render('typo')).rejects.toThrow('Did you mean priority?')
  })
})

describe('EJS', () => {
  it('leaves a local of the same name alone', async () => {
    const template = `<%# asset.css('a.css') %><%= asset.name %>`
    expect((await renderView('ejs', template, { asset: { name: 'Logo' } })).html).toBe('Logo')
  })

  it('still reports the line of an error', async () => {
    const template = `<% asset.css('/a.css') %>\n\n<%= missing %>`
    await expect(renderView('ejs', template)).rejects.toThrow('page.ejs:3')
  })

  it('refuses an asynchronous block', async () => {
    const template = '<% asset.inlineCss(async () => { %>a {}<% }) %>'
    await expect(renderView('ejs', template)).rejects.toMatchObject({ code: 4001 })
  })
})

describe('Eta', () => {
  it.each([{ useWith: true }, { debug: true }, { varName: '$' }])(
    'works with the option %o',
    async (options) => {
      const { html } = await renderView('eta', '<% asset.inlineCss(() => { %>a {}<% }) %>', {}, options)
      expect(codeIn('style', html)).toBe('a {}')
    },
  )
})

describe('Pug', () => {
  it('takes options and a text block in one line', async () => {
    const template = "+inlineCss({ media: 'print' }).\n  a { color: #{color} }"
    const { html } = await renderView('pug', template, { color: '#fff' })
    expect(html).toContain('<style media="print">a { color: #fff }</style>')
  })

  it('writes asset.json() into an attribute', async () => {
    const { html } = await renderView('pug', 'p(data-ids=asset.json([1, 2]))')
    expect(html).toBe('<p data-ids="[1,2]"></p>')
  })
})

describe('Handlebars', () => {
  it('takes inline code as an argument', async () => {
    const { html } = await renderView('hbs', '{{asset.inlineCss "a {}" media="print"}}')
    expect(html).toContain('<style media="print">a {}</style>')
  })

  it('leaves data of the same name alone', async () => {
    expect((await renderView('hbs', '{{asset.css}}', { asset: { css: 'mine' } })).html).toBe('mine')
  })
})

describe('Nunjucks', () => {
  it.each([
    ['urlencode', '%5B1%2C2%5D'],
    ['length', '5'],
    ['trim', '[1,2]'],
    ['indent(2, true)', '  [1,2]'],
  ])('takes asset.json() for text in the filter %s', async (filter, expected) => {
    expect((await renderView('njk', `{{ asset.json([1, 2]) | ${filter} }}`)).html).toBe(expected)
  })

  it("escapes a macro's result in a block, though it is safe as HTML", async () => {
    const template = `{% macro color(c) %}{{ c }}{% endmacro %}{% inlineCss %}a { color: {{ color('red;') }} }{% endinlineCss %}`
    expect(codeIn('style', (await renderView('njk', template)).html)).toBe('a { color: red\\3b  }')
  })

  it('refuses an asynchronous filter in a block instead of cutting the code short', async () => {
    const template = `{% inlineCss %}a { color: {{ 'red' | later }} }{% endinlineCss %}`
    await expect(renderView('njk', template)).rejects.toThrow('cannot wait for asynchronous code')
  })
})

describe('Liquid', () => {
  it.each([
    ['a filter', '{{ json | size }}', '5'],
    ['a condition', '{% if json != blank %}filled{% endif %}', 'filled'],
    ["an asset's attribute", "{% asset_script '/a.js', data-ids: json %}", ' data-ids="[1,2]"'],
  ])('takes the result of asset_json for text in %s', async (_, use, expected) => {
    const { html } = await renderView('liquid', `{% assign json = ids | asset_json %}${use}`, { ids: [1, 2] })
    expect(html).toContain(expected)
  })

  it('escapes in a block even when the engine escapes nothing', async () => {
    const template = '{% asset_inline_css %}a { color: {{ value }} }{% endasset_inline_css %}{{ value }}'
    const { html } = await renderView('liquid', template, { value: 'red;' })
    expect(codeIn('style', html)).toBe('a { color: red\\3b  }')
    expect(html).toContain('red;')
  })

  it('refuses a tag that would print past the escaping', async () => {
    const template = '{% asset_inline_css %}{% if a %}{% echo a %}{% endif %}{% endasset_inline_css %}'
    await expect(renderView('liquid', template)).rejects.toThrow('{% echo %} would print unescaped values')
  })

  it('names the end tag that a block lacks', async () => {
    await expect(renderView('liquid', '{% asset_inline_css %}')).rejects.toThrow(
      'Add {% endasset_inline_css %}',
    )
  })
})
