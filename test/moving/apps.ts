import { join } from 'node:path'
import ejs from 'ejs'
import ejsMate from 'ejs-mate'
import { create } from 'express-handlebars'
import Handlebars from 'handlebars'
import helmet from 'helmet'
import { registerEjs, registerHandlebars, registerPug } from 'pagewright/viewhelpers'
import { compile } from 'sass'

// Three apps as people write them. Each has its `tags` in the order in which docs/guides/move-an-app.md moves them, as pairs
// of what is written by hand and the call that replaces it. `views` gives the templates from the present form of each
// tag and marker, and `use` works the page and says what it saw. Packages are served below /vendor.

const link = (url) => `<link rel="stylesheet" href="${url}">`
const script = (url) => `<script src="${url}"></script>`
const LOGO =
  '<svg xmlns="http://www.w3.org/2000/svg" width="48" height="24"><rect width="48" height="24" fill="teal"/></svg>'

export const PUG_SHOP = {
  name: 'Pug with Sass, Bootstrap and Font Awesome',
  files: {
    'styles/site.scss': `@use 'sass:color';
      $brand: #0a6b5d;
      body { font-family: Georgia, serif }
      .btn-primary { background: $brand; border-color: color.mix($brand, black, 80%); .fa-solid { margin-right: 0.5rem } }
      .card { padding: 1rem; border-radius: 0 }`,
    'public/product.css': '.card { padding: 2rem; max-width: 24rem }',
    'public/site.js': `document.querySelector('#buy').addEventListener('click', () => new bootstrap.Collapse('#basket'))`,
    'public/product.js': `document.querySelector('h1').append(' ' + bootstrap.Collapse.VERSION[0])`,
    'public/logo.svg': LOGO,
  },
  tags: {
    bootstrap: [
      `link(rel='stylesheet' href='/vendor/bootstrap/dist/css/bootstrap.css')`,
      `- asset.css('bootstrap/dist/css/bootstrap.css')`,
    ],
    icons: [
      `link(rel='stylesheet' href='/vendor/@fortawesome/fontawesome-free/css/all.css')`,
      `- asset.css('@fortawesome/fontawesome-free/css/all.css')`,
    ],
    site: [`link(rel='stylesheet' href='/site.css')`, `- asset.css('styles/site.scss')`],
    bundle: [
      `script(src='/vendor/bootstrap/dist/js/bootstrap.bundle.js')`,
      `- asset.script('bootstrap/dist/js/bootstrap.bundle.js')`,
    ],
    siteJs: [`script(src='/site.js')`, `- asset.script('public/site.js')`],
    logo: [`img(src='/logo.svg' alt='Shop')`, `img(src=asset.url('public/logo.svg') alt='Shop')`],
    product: [`link(rel='stylesheet' href='/product.css')`, `- asset.css('public/product.css')`],
    productJs: [`script(src='/product.js')`, `- asset.script('public/product.js')`],
  },
  marker: (name) => `!= asset.place('${name}')`,
  views: (it) => ({
    'views/layout.pug': `doctype html
html
  head
    title Shop
    ${it.css}
    ${it.bootstrap}
    ${it.icons}
    ${it.site}
    block styles
  body
    ${it.logo}
    block content
    ${it.scripts}
    ${it.bundle}
    ${it.siteJs}
    block scripts
`,
    'views/home.pug': `extends layout
block styles
  ${it.product}
block content
  .card
    h1 Tea
    button#buy.btn.btn-primary #[i.fa-solid.fa-cart-shopping]Buy
    #basket.collapse One tea
block scripts
  ${it.productJs}
`,
  }),
  setUp(app, root, isMounted) {
    app.set('view engine', 'pug')
    app.get('/site.css', (_, res) => res.type('css').send(compile(join(root, 'styles/site.scss')).css))
    if (isMounted) registerPug(app.locals)
  },
  async use(tab) {
    await tab.click('#buy')
    await tab.waitForSelector('#basket.show')
    return tab.evaluate(() => [
      document.querySelector('h1').textContent,
      [...document.fonts].some(({ family, status }) => family.includes('Awesome') && status === 'loaded'),
      document.querySelector('img').naturalWidth,
    ])
  },
  sees: ['Tea 5', true, 48],
}

const inEjs = (helper, url, source) => [
  helper === 'css' ? link(url) : script(url),
  `<% asset.${helper}('${source}') %>`,
]
const vendor = (helper, source) => inEjs(helper, `/vendor/${source}`, source)
/** ejs-mate's way to hand a tag to the layout. */
const inBlock = (block, [tag, call]) => [`<% block('${block}').append('${tag}') %>`, call]

export const EJS_CAMPS = {
  name: 'ejs-mate with jQuery plugins and Leaflet',
  files: {
    'public/site.css': `.select2-container--default .select2-selection--single { border-color: teal }
      #map { height: 100px } label.error { color: crimson }`,
    'public/camp.css': '#map { height: 200px; width: 300px } .leaflet-container { background: wheat }',
    'public/site.js': `$('select').select2()`,
    'public/camp.js': `$('form').validate(); L.marker([0, 0]).addTo(L.map('map').setView([0, 0], 3))`,
  },
  tags: {
    select2: vendor('css', 'select2/dist/css/select2.css'),
    site: inEjs('css', '/site.css', 'public/site.css'),
    jquery: vendor('script', 'jquery3/dist/jquery.js'),
    select2Js: vendor('script', 'select2/dist/js/select2.js'),
    siteJs: inEjs('script', '/site.js', 'public/site.js'),
    leaflet: inBlock('styles', vendor('css', 'leaflet/dist/leaflet.css')),
    camp: inBlock('styles', inEjs('css', '/camp.css', 'public/camp.css')),
    validate: inBlock('scripts', vendor('script', 'jquery-validation/dist/jquery.validate.js')),
    leafletJs: inBlock('scripts', vendor('script', 'leaflet/dist/leaflet.js')),
    campJs: inBlock('scripts', inEjs('script', '/camp.js', 'public/camp.js')),
  },
  marker: (name) => `<%- asset.place('${name}') %>`,
  views: (it) => ({
    'views/layout.ejs': `<!doctype html><html><head><title>Camps</title>
      ${it.css}${it.select2}${it.site}<%- block('styles').toString() %>
      </head><body><%- body %>
      ${it.scripts}${it.jquery}${it.select2Js}${it.siteJs}<%- block('scripts').toString() %></body></html>`,
    'views/home.ejs': `<% layout('layout') %>${it.leaflet}${it.camp}${it.validate}${it.leafletJs}${it.campJs}
      <form><select><option>Tent<option>Cabin</select><input name="guest" required><button>Book</button></form>
      <div id="map"></div>`,
  }),
  setUp(app, _root, isMounted) {
    app.engine('ejs', ejsMate).set('view engine', 'ejs')
    if (isMounted) registerEjs(ejs)
  },
  async use(tab) {
    await tab.click('button')
    await tab.waitForSelector('label.error')
    await tab.waitForFunction(() => [...document.images].every((image) => image.complete))
    return tab.evaluate(() => [
      document.querySelector('.select2-selection__rendered').textContent,
      ...[...document.images].map((image) => image.naturalWidth),
    ])
  },
  sees: ['Tent', 41, 25],
}

export const HANDLEBARS_TODO = {
  name: 'express-handlebars with htmx 4 under helmet',
  files: {
    'public/site.css': 'li { color: black; padding: 2px } h1 { color: navy }',
    'public/list.css': 'h1 { color: teal }',
    'public/item.css': 'li { color: purple }',
    'public/site.js': `document.body.dataset.htmx = htmx.version[0]`,
    'public/item.js': `window.runs = (window.runs ?? 0) + 1
      document.addEventListener('click', (event) => event.target.closest('li')?.append('!'))`,
  },
  tags: {
    site: [link('/site.css'), '{{asset.css "public/site.css"}}'],
    htmx: [script('/vendor/htmx4/dist/htmx.js'), '{{asset.script "htmx4/dist/htmx.js" priority=true}}'],
    siteJs: [script('/site.js'), '{{asset.script "public/site.js"}}'],
    list: [link('/list.css'), '{{asset.css "public/list.css"}}'],
    // The layout had to carry these for the fragment. Now the fragment asks for them.
    item: [link('/item.css'), '{{asset.css "public/item.css"}}'],
    itemJs: [script('/item.js'), '{{asset.script "public/item.js"}}'],
  },
  marker: (name) => `{{asset.place "${name}"}}`,
  views(it) {
    const byHand = (tag) => (tag.startsWith('<') ? tag : '')
    const asCall = (tag) => (tag.startsWith('<') ? '' : tag)
    return {
      'views/layouts/main.handlebars': `<!doctype html><html><head><title>To do</title>
        ${it.css}${it.site}${byHand(it.list)}${byHand(it.item)}${it.htmx}
        </head><body>{{{body}}}${it.scripts}${it.siteJs}${byHand(it.itemJs)}</body></html>`,
      'views/home.handlebars': `${asCall(it.list)}<h1>To do</h1><ul></ul>
        <button hx-post="/items" hx-target="ul" hx-swap="beforeend">Add</button>`,
      'views/item.handlebars': `${asCall(it.item)}${asCall(it.itemJs)}<li>Tea</li>`,
    }
  },
  early: (app) => app.use(helmet()),
  setUp(app, _root, isMounted) {
    const engine = create({ handlebars: Handlebars.create() })
    app.engine('handlebars', engine.engine).set('view engine', 'handlebars')
    app.post('/items', (_, res) => res.render('item', { layout: false }))
    if (isMounted) registerHandlebars(engine)
  },
  async use(tab) {
    for (const count of [1, 2]) {
      await tab.click('button')
      await tab.waitForFunction(
        (count) => document.querySelectorAll('li').length === count && window.runs,
        count,
      )
    }
    await tab.click('li')
    return tab.evaluate(() => [
      document.body.dataset.htmx,
      document.querySelector('ul').textContent,
      window.runs,
    ])
  },
  sees: ['4', 'Tea!Tea', 1],
}
