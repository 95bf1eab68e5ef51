const BLUE = 'rgb(0, 0, 255)'
const FORM = '<form><input name="mail" required><button>Send</button></form>'
const COLLAPSE = `<button class="btn btn-primary" data-bs-toggle="collapse" data-bs-target="#more">More</button>
  <p class="collapse" id="more">Opened</p>`

/** What the pages' routes answer when a library asks for more. */
export const PARTS = {
  '/part': '<p>Fetched</p>',
  '/frame': '<turbo-frame id="box"><p>Framed</p></turbo-frame>',
}

/**
 * Libraries, used as their READMEs say. A page registers `packaged` and then its own `files`, but for those in `lib`.
 * After a click on `click`, `shows` must be visible and `style` (selector, property, value) must hold.
 */
export const SAMPLES = {
  Bootstrap: {
    packaged: ['bootstrap/dist/css/bootstrap.css'],
    files: {
      'bootstrap.js': `import { Tooltip } from 'bootstrap'
        new Tooltip('.btn', { title: 'A hint', trigger: 'click' })`,
    },
    body: COLLAPSE,
    click: '.btn',
    shows: '.tooltip:has-text("A hint")',
    style: ['.btn', 'border-top-left-radius', '6px'],
  },
  'Bootstrap Sass': {
    files: {
      'theme.scss': '@use "bootstrap/scss/bootstrap" with ($border-radius: 11px);',
      'theme.js': `import 'bootstrap'`,
    },
    body: COLLAPSE,
    click: '.btn',
    shows: '#more.show',
    style: ['.btn', 'border-top-left-radius', '11px'],
  },
  'jQuery 4, Validation': {
    files: { 'validate.js': `import $ from 'jquery'; import 'jquery-validation'; $('form').validate()` },
    body: FORM,
    click: 'button',
    shows: 'label.error:has-text("This field is required")',
  },
  'jQuery 3, jQuery UI': {
    files: {
      'lib/global-jquery.js': `import $ from 'jquery3'; window.jQuery = window.$ = $`,
      'dialog.js': `import './lib/global-jquery.js'
        import 'jquery-ui/dist/jquery-ui.js'
        import 'jquery-ui/dist/themes/base/jquery-ui.css'
        $('p').dialog({ title: 'Version ' + $.fn.jquery })`,
    },
    body: '<p>Text</p>',
    shows: '.ui-dialog-title:has-text("Version 3.")',
    style: ['.ui-dialog', 'position', 'absolute'],
  },
  'jQuery 3, Select2, as classic scripts': {
    isClassic: true,
    packaged: ['select2/dist/css/select2.css', 'jquery3/dist/jquery.js', 'select2/dist/js/select2.js'],
    files: { 'select.js': `$(function () { $('select').select2() })` },
    body: '<select><option>Alabama</option><option>Wyoming</option></select>',
    click: '.select2-selection',
    shows: '.select2-results__option:has-text("Wyoming")',
    style: ['.select2-dropdown', 'position', 'absolute'],
  },
  Alpine: {
    files: { 'alpine.js': `import Alpine from 'alpinejs'; window.Alpine = Alpine; Alpine.start()` },
    body: '<div x-data="{ count: 0 }"><button @click="count++">Add</button><p x-text="count"></p></div>',
    click: 'button',
    shows: 'p:text-is("1")',
  },
  Swiper: {
    files: {
      'slider.js': `import Swiper from 'swiper'
        import { Navigation, Pagination } from 'swiper/modules'
        import 'swiper/css'
        import 'swiper/css/navigation'
        import 'swiper/css/pagination'
        new Swiper('.swiper', { modules: [Navigation, Pagination], navigation: { nextEl: '.swiper-button-next' } })`,
    },
    body: `<div class="swiper" style="height: 200px"><div class="swiper-wrapper"><p class="swiper-slide">One</p>
      <p class="swiper-slide">Two</p></div><div class="swiper-button-next"></div></div>`,
    click: '.swiper-button-next',
    shows: '.swiper-slide-active:text-is("Two")',
    style: ['.swiper-wrapper', 'display', 'flex'],
  },
  'Chart.js': {
    files: {
      'chart.js': `import Chart from 'chart.js/auto'
        const canvas = document.querySelector('canvas')
        const data = { labels: ['a'], datasets: [{ data: [5], backgroundColor: 'blue' }] }
        new Chart(canvas, { type: 'bar', data, options: { animation: false, responsive: false } })
        document.querySelector('p').textContent = canvas.getContext('2d').getImageData(150, 80, 1, 1).data`,
    },
    body: '<canvas></canvas><p></p>',
    shows: 'p:text-is("0,0,255,255")',
  },
  d3: {
    files: {
      'axis.js': `import * as d3 from 'd3'
        d3.select('svg').append('g').call(d3.axisBottom(d3.scaleLinear([0, 70], [10, 290])))`,
    },
    body: '<svg></svg>',
    shows: '.tick text:text-is("70")',
  },
  Lit: {
    files: {
      'greeting.js': `import { LitElement, css, html } from 'lit'
        customElements.define('simple-greeting', class extends LitElement {
          static properties = { name: {} }
          static styles = css\`p { color: blue }\`
          render() { return html\`<p>Hello, \${this.name}</p>\` }
        })`,
    },
    body: '<simple-greeting name="World"></simple-greeting>',
    shows: 'p:has-text("Hello, World")',
    style: ['p', 'color', BLUE],
  },
  'date-fns': {
    files: {
      'date.js': `import { addDays, format } from 'date-fns'
        import { de } from 'date-fns/locale'
        document.querySelector('p').textContent = format(addDays(new Date(2024, 1, 28), 2), 'd. MMMM', { locale: de })`,
    },
    body: '<p></p>',
    shows: 'p:text-is("1. März")',
  },
  'Font Awesome': {
    packaged: ['@fortawesome/fontawesome-free/css/all.css'],
    body: '<i class="fa-solid fa-user"></i>',
    shows: '.fa-user',
    font: /Font Awesome/,
  },
  'highlight.js': {
    files: {
      'highlight.js': `import hljs from 'highlight.js'; import 'highlight.js/styles/github.css'; hljs.highlightAll()`,
    },
    body: '<pre><code class="language-js">const a = 1</code></pre>',
    shows: '.hljs-keyword:text-is("const")',
    style: ['.hljs-keyword', 'color', 'rgb(215, 58, 73)'],
  },
  CodeMirror: {
    files: {
      'editor.js': `import { EditorView, basicSetup } from 'codemirror'
        import { javascript } from '@codemirror/lang-javascript'
        new EditorView({ doc: 'const a = 1', extensions: [basicSetup, javascript()], parent: document.body })`,
    },
    shows: '.cm-line span:text-is("const")',
    style: ['.cm-line span', 'color', 'rgb(119, 0, 136)'],
  },
  React: {
    files: {
      'counter.tsx': `import { useState } from 'react'
        import { createRoot } from 'react-dom/client'
        function Counter() {
          const [count, setCount] = useState<number>(0)
          return <button onClick={() => setCount(count + 1)}>Count {count}</button>
        }
        createRoot(document.querySelector('main')!).render(<Counter />)`,
    },
    body: '<main></main>',
    click: 'button',
    shows: 'button:text-is("Count 1")',
  },
  Vue: {
    files: {
      'vue-counter.js': `import { createApp, h, ref } from 'vue'
        const count = ref(0)
        createApp(() => h('button', { onClick: () => count.value++ }, 'Count ' + count.value)).mount('main')`,
    },
    body: '<main></main>',
    click: 'button',
    shows: 'button:text-is("Count 1")',
  },
  Tailwind: {
    files: {
      'tailwind.css': '@import "tailwindcss" source("./lib/pages");',
      'lib/pages/home.html': '<p class="p-4 text-3xl font-bold underline md:flex hover:bg-sky-700">',
      'postcss.config.mjs': `export default { plugins: { '@tailwindcss/postcss': {} } }`,
    },
    body: '<p class="p-4 text-3xl">Text</p>',
    shows: 'p',
    style: ['p', 'font-size', '30px'],
  },
  'lodash-es': {
    files: {
      'chunks.js': `import { chunk, debounce, kebabCase } from 'lodash-es'
        debounce(() => { document.querySelector('p').textContent = kebabCase(chunk(['a', 'B'], 1)) })()`,
    },
    body: '<p></p>',
    shows: 'p:text-is("a-b")',
  },
  Leaflet: {
    files: {
      'map.js': `import L from 'leaflet'
        import 'leaflet/dist/leaflet.css'
        const map = L.map('map').setView([51.5, 0], 13)
        L.circle([51.5, 0], { radius: 500 }).addTo(map).bindPopup('A circle').openPopup()`,
    },
    body: '<div id="map" style="height: 300px"></div>',
    shows: '.leaflet-popup-content:text-is("A circle")',
    style: ['.leaflet-popup', 'position', 'absolute'],
  },
  flatpickr: {
    files: {
      'picker.js': `import flatpickr from 'flatpickr'
        import { German } from 'flatpickr/dist/l10n/de.js'
        import 'flatpickr/dist/flatpickr.css'
        flatpickr('input', { locale: German })`,
    },
    body: '<input id="day">',
    click: '#day',
    shows: '.flatpickr-calendar.open .flatpickr-weekday:has-text("Mi")',
    style: ['.flatpickr-calendar', 'position', 'absolute'],
  },
  SortableJS: {
    files: {
      'sort.js': `import Sortable from 'sortablejs'; Sortable.create(document.querySelector('ul')).sort(['b', 'a'])`,
    },
    body: '<ul><li data-id="a">A</li><li data-id="b">B</li></ul>',
    shows: 'li:first-child:text-is("B")',
  },
  Stimulus: {
    files: {
      'hello.js': `import { Application, Controller } from '@hotwired/stimulus'
        Application.start().register('hello', class extends Controller {
          static targets = ['output']
          greet() { this.outputTarget.textContent = 'Hello' }
        })`,
    },
    body: '<div data-controller="hello"><button data-action="hello#greet">Go</button><p data-hello-target="output"></p></div>',
    click: 'button',
    shows: 'p:text-is("Hello")',
  },
  Turbo: {
    files: { 'turbo.js': `import '@hotwired/turbo'` },
    body: '<turbo-frame id="box" src="/frame"></turbo-frame>',
    shows: '#box p:text-is("Framed")',
  },
  htmx: {
    files: { 'htmx.js': `import 'htmx.org'` },
    body: '<button hx-get="/part" hx-swap="outerHTML">Go</button>',
    click: 'button',
    shows: 'p:text-is("Fetched")',
  },
  'GOV.UK Frontend': {
    files: {
      'govuk.scss': `@use "pkg:govuk-frontend" with ($govuk-assets-path: "govuk-frontend/dist/govuk/assets/");`,
      'govuk.js': `import { createAll, PasswordInput } from 'govuk-frontend'
        document.body.classList.add('govuk-frontend-supported')
        createAll(PasswordInput)`,
    },
    body: `<div data-module="govuk-password-input"><input id="word" type="password" class="govuk-input govuk-js-password-input-input">
      <button type="button" class="govuk-button govuk-js-password-input-toggle" hidden>Show</button></div>`,
    click: 'button',
    shows: 'input[type="text"]',
    font: /GDS Transport/,
  },
  Bulma: {
    packaged: ['bulma/css/bulma.css'],
    body: '<h1 class="title is-1">Text</h1>',
    shows: 'h1',
    style: ['h1', 'font-size', '48px'],
  },
  Pico: {
    packaged: ['@picocss/pico/css/pico.css'],
    body: FORM,
    shows: 'button',
    style: ['button', 'background-color', 'rgb(1, 114, 173)'],
  },
}
