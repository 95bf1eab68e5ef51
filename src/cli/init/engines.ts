import { card, page, toJsx } from './markup.ts'

/** What differs between the apps that `init` writes. */
export interface Engine {
  readonly dependencies: Readonly<Record<string, string>>
  readonly extension: string
  /** The path of the component's files, without their endings. Default: `components/card/card`. */
  readonly component?: string
  /** The engine's lines of server.js. */
  readonly imports: string
  readonly setup: string
  readonly home: string
  readonly card: string
  readonly otherFiles?: Readonly<Record<string, string>>
}

const ejs: Engine = {
  dependencies: { ejs: '^7.0.2' },
  extension: 'ejs',
  imports: `import ejs from 'ejs'
import { registerEjs } from 'pagewright/viewhelpers'`,
  setup: `registerEjs(ejs)
app.engine('ejs', ejs.renderFile)`,
  home: page("<% asset.css('./home.css') %>", '<%= title %>', [
    '<% for (const card of cards) { %>',
    "  <%- include('../components/card/card', { card }) %>",
    '<% } %>',
  ]),
  card: card(
    ["<% asset.css('./card.css') %>", "<% asset.script('./card.ts') %>"],
    '<%= card.title %>',
    '<%= card.text %>',
  ),
}

const eta: Engine = {
  dependencies: { eta: '^4.6.1' },
  extension: 'eta',
  imports: `import { Eta } from 'eta'
import { registerEta } from 'pagewright/viewhelpers'`,
  setup: `const eta = new Eta({ views: root, cache: app.enabled('view cache') })
registerEta(eta)
app.engine('eta', (file, locals, done) => done(null, eta.render(path.relative(root, file), locals)))`,
  home: page("<% asset.css('./home.css') %>", '<%= it.title %>', [
    '<% for (const card of it.cards) { %>',
    "  <%~ include('../components/card/card', { card }) %>",
    '<% } %>',
  ]),
  card: card(
    ["<% asset.css('./card.css') %>", "<% asset.script('./card.ts') %>"],
    '<%= it.card.title %>',
    '<%= it.card.text %>',
  ),
}

const pug: Engine = {
  dependencies: { pug: '^3.0.4' },
  extension: 'pug',
  imports: "import { registerPug } from 'pagewright/viewhelpers'",
  setup: 'registerPug(app.locals)',
  home: `include ../components/card/card
- asset.css('./home.css')
doctype html
html(lang='en')
  head
    meta(charset='utf-8')
    meta(name='viewport' content='width=device-width, initial-scale=1')
    title= title
    link(rel='icon' href='data:,')
  body
    h1= title
    main
      each card in cards
        +card(card)
`,
  card: `mixin card(card)
  - asset.css('./card.css')
  - asset.script('./card.ts')
  article.card
    h2= card.title
    p= card.text
    button(type='button' aria-pressed='false') Got it
`,
}

const handlebars: Engine = {
  dependencies: { handlebars: '^4.7.10' },
  extension: 'hbs',
  imports: `import { readFileSync } from 'node:fs'
import Handlebars from 'handlebars'
import { registerHandlebars } from 'pagewright/viewhelpers'`,
  setup: `const templates = new Map()
function template(file) {
  if (!templates.has(file) || app.disabled('view cache')) {
    templates.set(file, Handlebars.compile(readFileSync(file, 'utf8'), { srcName: file }))
  }
  return templates.get(file)
}
registerHandlebars(Handlebars)
Handlebars.registerPartial('card', (...args) => template(path.join(root, 'components/card/card.hbs'))(...args))
app.engine('hbs', (file, locals, done) => done(null, template(file)(locals)))`,
  home: page('{{asset.css "./home.css"}}', '{{title}}', ['{{#each cards}}', '  {{> card}}', '{{/each}}']),
  card: card(['{{asset.css "./card.css"}}', '{{asset.script "./card.ts"}}'], '{{title}}', '{{text}}'),
}

const nunjucks: Engine = {
  dependencies: { nunjucks: '^3.2.4' },
  extension: 'njk',
  imports: `import nunjucks from 'nunjucks'
import { registerNunjucks } from 'pagewright/viewhelpers'`,
  setup: `const folders = [path.join(root, 'views'), path.join(root, 'components')]
registerNunjucks(nunjucks.configure(folders, { express: app, noCache: app.disabled('view cache') }))`,
  home: page("{{ asset.css('views/home.css') }}", '{{ title }}', [
    '{% for card in cards %}',
    "  {% include 'card/card.njk' %}",
    '{% endfor %}',
  ]),
  card: card(
    ["{{ asset.css('components/card/card.css') }}", "{{ asset.script('components/card/card.ts') }}"],
    '{{ card.title }}',
    '{{ card.text }}',
  ),
}

const liquid: Engine = {
  dependencies: { liquidjs: '^10.31.0' },
  extension: 'liquid',
  imports: `import { Liquid } from 'liquidjs'
import { registerLiquid } from 'pagewright/viewhelpers'`,
  setup: `const liquid = new Liquid({
  partials: path.join(root, 'components'),
  extname: '.liquid',
  outputEscape: 'escape',
  cache: app.enabled('view cache'),
})
registerLiquid(liquid)
app.engine('liquid', liquid.express())`,
  home: page("{% asset_css './home.css' %}", '{{ title }}', [
    '{% for card in cards %}',
    "  {% render 'card/card', card: card %}",
    '{% endfor %}',
  ]),
  card: card(
    ["{% asset_css './card.css' %}", "{% asset_script './card.ts' %}"],
    '{{ card.title }}',
    '{{ card.text }}',
  ),
}

const fluid: Engine = {
  dependencies: {},
  extension: 'html',
  component: 'components/Card/Card',
  imports: "import { fluid } from './pagewright.config.js'",
  setup: "app.engine('html', fluid.express)",
  home: page('<f:asset.css href="./home.css" />', '{title}', [
    '<f:for each="{cards}" as="card">',
    '  <my:card title="{card.title}">{card.text}</my:card>',
    '</f:for>',
  ]),
  card: card(
    [
      '<f:comment>Card.css and Card.ts come along by themselves.</f:comment>',
      '<f:argument name="title" type="string" />',
    ],
    '{title}',
    '<f:slot />',
  ),
  otherFiles: {
    'pagewright.config.js': `// The server and "pagewright check" share this engine, so both know your components.
import { createFluid } from 'pagewright/fluid'

export const fluid = createFluid({ root: import.meta.dirname, components: { my: 'components' } })
`,
  },
}

export const ENGINES = { ejs, eta, pug, handlebars, nunjucks, liquid, fluid }

export const JSX: Engine = {
  dependencies: {},
  extension: 'tsx',
  imports: "import { Home } from './views/home.tsx'",
  setup: '',
  home: `import { raw } from 'hono/html'
import { asset } from 'pagewright/viewhelpers'
import { Card, type CardProps } from '../components/card/card.tsx'

export function Home({ title, cards }: { title: string; cards: CardProps[] }) {
  asset.css(new URL('./home.css', import.meta.url))
  return (
    <>
      ${toJsx(page('', '{title}', ['{cards.map((card) => <Card {...card} />)}']), '      ')}
    </>
  )
}
`,
  card: `import { asset } from 'pagewright/viewhelpers'

export type CardProps = { title: string; text: string }

export function Card({ title, text }: CardProps) {
  asset.css(new URL('./card.css', import.meta.url))
  asset.script(new URL('./card.ts', import.meta.url))
  return (
    ${toJsx(card([], '{title}', '{text}'), '    ')}
  )
}
`,
  otherFiles: {
    'tsconfig.json': `{
  "compilerOptions": {
    "module": "nodenext",
    "jsx": "react-jsx",
    "jsxImportSource": "hono/jsx",
    "allowImportingTsExtensions": true,
    "noEmit": true
  }
}
`,
  },
}
