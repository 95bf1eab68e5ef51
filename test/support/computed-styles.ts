import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { openTab } from './browser.ts'
import { RULE_FIXTURE, RULE_PROPERTIES, SCALE, SEED } from './generated-css.ts'
import { INSTALLED } from './vite.ts'

export const REAL_STYLESHEETS = [
  'bootstrap/dist/css/bootstrap.css',
  'bulma/css/bulma.css',
  '@picocss/pico/css/pico.css',
  'govuk-frontend/dist/govuk/govuk-frontend.min.css',
  'swiper/swiper-bundle.css',
  'leaflet/dist/leaflet.css',
  'flatpickr/dist/flatpickr.css',
  'select2/dist/css/select2.css',
  'jquery-ui/dist/themes/base/jquery-ui.css',
  '@fortawesome/fontawesome-free/css/all.css',
  'highlight.js/styles/github.css',
]

export const installedText = (source) => readFileSync(join(INSTALLED, source), 'utf8')

/** Each method lists where Chromium computes something else from the built CSS than from the written. */
export async function openComparison() {
  const { tab } = await openTab()
  await tab.route('**', (route) => route.abort())
  await tab.setContent('<!doctype html><style></style><body>')
  const compare = (pairs, options) => tab.evaluate(findDifferences, { pairs, ...options })
  return {
    /** `cases` are from `generateDeclarations`, and `built` is made of them all. */
    async ofDeclarations(cases, built) {
      const html = cases.map((_, index) => `<div><p class="c${index}" data-size="7">a</p></div>`).join('')
      const found = await compare([[cases.join(''), built]], { html, selector: 'p', pseudos: [''] })
      return found.map(({ element, change }) => `${change} in ${cases[element]}`)
    },
    /** `pairs` have a stylesheet from `generateRules` and what it was built to. */
    async ofRules(pairs) {
      const pseudos = ['', '::before', '::placeholder']
      const found = await compare(pairs, { html: RULE_FIXTURE, pseudos, properties: RULE_PROPERTIES })
      return found.map(({ pair, change }) => `${change} in\n${pairs[pair].join('\n-- built:\n')}`)
    },
    /** On elements that are made from a sample of the stylesheet's own selectors. */
    async ofStylesheet(written, built) {
      const html = await tab.evaluate(markupFor, { css: written, count: 25 * SCALE, seed: SEED })
      const found = await compare([[written, built]], { html, pseudos: ['', '::before', '::after'] })
      return found.map(({ tag, change }) => `${change} on ${tag}`)
    },
  }
}

/** Runs in the browser. */
function findDifferences({ pairs, html, selector = 'html, body *', pseudos, properties }) {
  const standard = [...getComputedStyle(document.head)].filter((name) => !name.startsWith('--'))
  function compute(css, declared) {
    document.body.innerHTML = ''
    document.querySelector('style').textContent = css
    // New elements start no transitions.
    document.body.innerHTML = html
    for (const animation of document.getAnimations()) animation.cancel()
    return [...document.querySelectorAll(selector)].map((element) => {
      const values = pseudos.flatMap((pseudo) => {
        const style = getComputedStyle(element, pseudo)
        if (pseudo && !properties && style.content === 'none') return []
        const names = properties ?? [...standard, ...declared]
        return names.map((name) => `${pseudo} ${name}: ${style.getPropertyValue(name)}`)
      })
      return { tag: element.cloneNode().outerHTML, values }
    })
  }
  // A built file has a new name, or has become a data: URL. Vite trims the spaces around other URLs.
  const withoutFile = (value) =>
    value
      ?.replace(/url\( (\S+) \)/g, 'url($1)')
      .replace(/url\((?!["']?\/a)(?:"(?:\\.|[^"])*"|'[^']*'|[^)]*)\)/g, 'url()')
  return pairs.flatMap(([written, built], pair) => {
    const custom = [...new Set(written.match(/--[\w-]+(?=\s*:)/g))]
    const declared = custom.filter((_, index) => index % Math.ceil(custom.length / 100) === 0)
    const [before, after] = [compute(written, declared), compute(built, declared)]
    const found = before.flatMap(({ tag, values }, element) => {
      const other = after[element].values
      const at = values.findIndex(
        (it, index) => it !== other[index] && withoutFile(it) !== withoutFile(other[index]),
      )
      const isSame = at === -1 && values.length === other.length
      return isSame ? [] : [{ pair, element, tag, change: `${values[at]} became ${other[at]}` }]
    })
    return pairs.length > 1 ? found.slice(0, 1) : found
  })
}

/** Runs in the browser. Nests an element for each compound of a selector, with its tag, classes and attributes. */
function markupFor({ css, count, seed }) {
  const sheet = new CSSStyleSheet()
  sheet.replaceSync(css)
  const selectorsIn = (rules, parent) =>
    [...(rules ?? [])].flatMap((rule) => {
      const own = rule.selectorText
        ?.replace(/\([^()]*\)/g, '')
        .split(',')
        .map((it) => it.replaceAll('&', parent).trim())
      return [...(own ?? []), ...selectorsIn(rule.cssRules, own?.[0] ?? parent)]
    })
  const all = [...new Set(selectorsIn(sheet.cssRules, ''))]
  const step = Math.ceil(all.length / count)
  const holder = document.createElement('div')
  for (const selector of all.filter((_, index) => (index + seed) % step === 0)) {
    let last = holder.appendChild(document.createElement('div'))
    for (const [, combinator, compound] of selector.matchAll(/([+~]?) *((?:\[[^\]]*\]|[^\s>+~])+)/g)) {
      const element = document.createElement(/^(?!html|body)[a-z][a-z\d]*/.exec(compound)?.[0] ?? 'div')
      for (const [, name, value = ''] of compound.matchAll(/\[([\w-]+)(?:.?="([^"]*)")?/g))
        element.setAttribute(name, value)
      for (const [, name] of compound.matchAll(/\.((?:[\w-]|\\.)+)/g))
        element.classList.add(name.replaceAll('\\', ''))
      last = (combinator ? last.parentNode : last).appendChild(element)
    }
  }
  return holder.innerHTML
}
