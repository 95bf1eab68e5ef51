import { describe, expect, it } from 'vitest'
import { serveViews } from '../viewhelpers/render-views.ts'
import { discover, emptyFiles } from './discover.ts'

// Each template names all of these files, and names no.css in every way that does not run.
const NAMED = ['a.css', 'b.css', 'c.css', 'cart.ts', "it's.css", 'x.js']

const TEMPLATES = {
  ejs: String.raw`
    Don't write asset.css('no.css') in text. <%# asset.css('no.css') %> <%% asset.css('no.css') %>
    <% // asset.css('no.css') %><% asset.css('a.css') %>
    <% /* %> <% asset.css('no.css') %> <% */ %>
    <%_ const quote = /['"]/, text = "asset.css('no.css')"; asset.css('it\'s.css') -%>
    <!-- <%= asset.css("b.css", { media: 'print' }) %> -->
    <% for (const wide of [true, false]) { %><%- asset.css(wide ? 'c.css' : './own.css') %><% } %>
    <% asset.module('cart', { source: 'cart.ts' }); locals.asset.script(
      'x.js', // why
    ) %>`,
  eta: String.raw`
    Don't write asset.css('no.css') in text. <% /* %> <% asset.css('no.css') */ %>
    <% const end = "%> <% asset.css('no.css')"; asset.css('a.css') %>
    <%~ it.asset.css('it\'s.css') %> <%- = asset.css("b.css") -%>
    <% for (const wide of [true, false]) asset.css(wide ? 'c.css' : './own.css') %>
    <% asset.module('cart', { source: 'cart.ts' }) %><% asset.script('x.js') %>`,
  pug: String.raw`
//- asset.css('no.css')
//
  - asset.css('no.css')

  - asset.css('no.css')
- asset.css('a.css') // asset.css('no.css')
p Don't write asset.css('no.css') or \#{asset.css('no.css')} #{asset.css('it\'s.css')}
script.
  - asset.css('no.css')
-
  // asset.css('no.css')
  asset.module('cart', {
    source: 'cart.ts' })
ul: li.item(title="asset.css('no.css') )"
  id=asset.css("b.css"))= asset.script('x.js')
| - asset.css('no.css') #[b= asset.css('c.css')]
if true
  != asset.css('./own.css')`,
  hbs: String.raw`
    Don't write asset.css "no.css". {{! asset.css "no.css" }} {{~!-- }} {{asset.css "no.css"}} --~}}
    \{{asset.css "no.css"}} \\{{asset.css "a.css"}}
    {{{{raw}}}} {{asset.css "no.css"}} {{{{/raw}}}}
    {{~asset.css 'it\'s.css' title="}} {{asset.css 'no.css'}}" ~}} {{{asset.css "b.css"}}}
    {{#if (asset.css "c.css")}}{{/if}} {{asset.css "./own.css"}}
    {{asset.module "cart" source="cart.ts"}} {{asset.script "x.js" priority=true data-zoom=4}}`,
  njk: String.raw`
    Don't write asset.css('no.css'). {# {{ asset.css('no.css') }} #}
    {% raw %}{% raw %}{% endraw %}{{ asset.css('no.css') }}{% endraw %}
    {% verbatim %}{{ asset.css('no.css') }}{% endverbatim %}
    {{ "{# }} asset.css('no.css')" }} {{- asset.css('./a.css', media='screen') -}}
    {% set nothing = asset.css('it\'s.css') %} {{ asset.css('views/own.css') }}
    {% for wide in [true, false] %}{{ asset.css('b.css' if wide else 'c.css') }}{% endfor %}
    {{ asset.module('cart', source='cart.ts') }} {{ asset.script('x.js', { 'data-zoom': 4 }) }}`,
  liquid: String.raw`
    Don't write asset_css 'no.css'. {% # asset_css 'no.css' %}
    {%- comment -%} {% asset_css 'no.css' %} {%- endcomment -%}
    {% raw %}{% asset_css 'no.css' %}{% endraw %} {{ "{% asset_css 'no.css' %}" }}
    {%- asset_css 'a.css', media: 'screen' -%} {% asset_css 'it\'s.css' %} {% asset_css './own.css' %}
    {% if true %}{% asset_css "b.css" %}{% endif %}{%asset_css 'c.css'%}
    {% asset_module 'cart', source: 'cart.ts' %} {% asset_script 'x.js', defer, data-zoom: 4 %}`,
}

const SOURCES = emptyFiles(...NAMED, 'no.css', 'views/own.css')
const EXPECTED = [...NAMED, 'views/own.css'].sort()

describe('discovery in each engine', () => {
  it.each(Object.keys(TEMPLATES))('finds what rendering a .%s template registers', async (engine) => {
    const files = { ...SOURCES, [`views/page.${engine}`]: TEMPLATES[engine] }
    const { assets } = await (await serveViews(engine, files))()
    const registered = [...assets.getStyleSheets().values(), ...assets.getJavaScripts().values()]

    const { sources, broken } = discover(files)
    expect(sources).toEqual(registered.map(({ source }) => source).sort())
    expect(sources).toEqual(EXPECTED)
    expect(broken).toEqual([])
  })

  it.each(['ejs', 'hbs', 'njk', 'liquid'])('finds the same when %s is in an .html file', (engine) => {
    expect(discover({ ...SOURCES, 'views/page.html': TEMPLATES[engine] }).sources).toEqual(EXPECTED)
  })

  it.each(Object.keys(TEMPLATES))('reads .%s saved as UTF-16 with Windows line ends', (engine) => {
    const bytes = Buffer.from(`\ufeff${TEMPLATES[engine].replaceAll('\n', '\r\n')}`, 'utf16le')
    expect(discover({ ...SOURCES, [`views/page.${engine}`]: bytes }).sources).toEqual(EXPECTED)
  })
})
