import { join, relative } from 'node:path'
import fastifyView from '@fastify/view'
import koaEjs from '@koa/ejs'
import ejs from 'ejs'
import ejsMate from 'ejs-mate'
import { Eta } from 'eta'
import express from 'express'
import ejsLayouts from 'express-ejs-layouts'
import { create as createExpressHandlebars } from 'express-handlebars'
import fastify from 'fastify'
import Handlebars from 'handlebars'
import hbs from 'hbs'
import Koa from 'koa'
import { Liquid } from 'liquidjs'
import nunjucks from 'nunjucks'
import { pagewright } from 'pagewright/express'
import * as forFastify from 'pagewright/fastify'
import * as forKoa from 'pagewright/koa'
import {
  asset,
  registerEjs,
  registerEta,
  registerHandlebars,
  registerLiquid,
  registerNunjucks,
} from 'pagewright/viewhelpers'
import { describe, expect, it, onTestFinished } from 'vitest'
import { EXPRESS_VERSIONS } from '../support/express-app.ts'
import { createProject } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { assetsIn } from '../support/tags.ts'

// Sources that start with a slash are URLs, so the tags show them as written.
const CALLS = {
  ejs: (helper, url) => `<% asset.${helper}('${url}') %>`,
  hbs: (helper, url) => `{{asset.${helper} "${url}"}}`,
  njk: (helper, url) => `{{ asset.${helper}('${url}') }}`,
  liquid: (helper, url) => `{% asset_${helper} '${url}' %}`,
}
const ask = (syntax, ...urls) =>
  urls.map((url) => CALLS[syntax](url.endsWith('.css') ? 'css' : 'script', url)).join('')
const shell = (head, body) => `<!doctype html><html><head>${head}</head><body>${body}</body></html>`
/** As in most layouts, the library stands at the end of the body. */
const layoutIn = (syntax, body) => shell(ask(syntax, '/base.css'), body + ask(syntax, '/library.js'))
const viewIn = (syntax) => `${ask(syntax, '/view.css', '/plugin.js')}<h1>Hello</h1>`
const RIGHT = { head: ['/base.css', '/view.css'], body: ['/library.js', '/plugin.js'] }

const inViews = (files) =>
  createProject(Object.fromEntries(Object.entries(files).map(([name, text]) => [`views/${name}`, text])))

/** `setUp` runs after the middleware is mounted, and `early` before. */
async function answerOf(files, { setUp, early, view = 'home.ejs', handle, framework = express }) {
  const root = inViews(files)
  const app = framework().set('env', 'test').set('views', join(root, 'views')).set('view engine', 'ejs')
  early?.(app)
  app.use(pagewright({ root }))
  setUp?.(app, join(root, 'views'))
  app.get('/', handle ?? ((_, res) => res.render(view)))
  app.use((error, _, res, _next) => res.status(500).type('text').send(error.message))
  return (await fetch(await serve(app))).text()
}

const withMate = (app) => app.engine('ejs', ejsMate)
const EJS_FILES = { 'layout.ejs': layoutIn('ejs', '<%- body %>'), 'home.ejs': viewIn('ejs') }
const MATE_FILES = { ...EJS_FILES, 'home.ejs': `<% layout('layout') %>${viewIn('ejs')}` }
const HBS_FILES = { 'layout.hbs': layoutIn('hbs', '{{{body}}}'), 'home.hbs': viewIn('hbs') }

const besideMail = (mail, view) => (_, res) => {
  res.app.render(mail, { layout: false }, () => {})
  res.render(view)
}

function withHbs(app) {
  const engine = hbs.create()
  registerHandlebars(engine)
  app.engine('hbs', engine.__express)
}

function withEta(app, views) {
  const eta = new Eta({ views })
  registerEta(eta)
  app.engine('eta', (file, locals, done) => done(null, eta.render(relative(views, file), locals)))
}

function withLiquid(app, views) {
  const liquid = new Liquid({ root: views, extname: '.liquid' })
  registerLiquid(liquid)
  app.engine('liquid', liquid.express())
}

async function answerOfFastify(files, options, handle) {
  const root = inViews(files)
  const app = fastify()
  onTestFinished(() => app.close())
  await app.register(forFastify.pagewright, { root })
  await app.register(fastifyView, { root: join(root, 'views'), ...options })
  return (await app.get('/', handle).inject('/')).body
}

// `registerEjs` holds for the whole process, so the tests without it come first.
describe("a layout's assets come before its view's", () => {
  describe.each(EXPRESS_VERSIONS)('in %s', (_, framework) => {
    const withExpressHandlebars = (app, views) => {
      const handlebars = Handlebars.create()
      const engine = createExpressHandlebars({
        handlebars,
        extname: 'hbs',
        layoutsDir: views,
        defaultLayout: 'layout',
      })
      registerHandlebars(engine)
      app.engine('hbs', engine.engine)
    }
    it.each([
      ['express-ejs-layouts after the middleware', EJS_FILES, { setUp: (app) => app.use(ejsLayouts) }],
      ['express-ejs-layouts before the middleware', EJS_FILES, { early: (app) => app.use(ejsLayouts) }],
      [
        'express-ejs-layouts and a block of content',
        { ...EJS_FILES, 'home.ejs': `${viewIn('ejs')}<%- contentFor('aside') %>Aside` },
        { setUp: (app) => app.use(ejsLayouts) },
      ],
      [
        'express-ejs-layouts and a view that prints nothing',
        { ...EJS_FILES, 'home.ejs': ask('ejs', '/view.css', '/plugin.js') },
        { setUp: (app) => app.use(ejsLayouts) },
      ],
      ['ejs-mate', MATE_FILES, { setUp: withMate }],
      [
        'ejs-mate while a mail renders',
        { ...MATE_FILES, 'mail.ejs': 'Thanks' },
        { setUp: withMate, handle: besideMail('mail.ejs', 'home.ejs') },
      ],
      [
        'express-handlebars while a mail renders',
        { ...HBS_FILES, 'mail.hbs': 'Thanks' },
        { setUp: withExpressHandlebars, handle: besideMail('mail.hbs', 'home.hbs') },
      ],
      ['express-handlebars', HBS_FILES, { setUp: withExpressHandlebars, view: 'home.hbs' }],
      ['hbs', HBS_FILES, { setUp: withHbs, view: 'home.hbs' }],
      [
        'a layout that the handler renders',
        { ...EJS_FILES, 'layout.ejs': layoutIn('ejs', '<%- content %>') },
        { handle: (_, res) => res.render('home', (_, content) => res.render('layout', { content })) },
      ],
    ])('with %s', async (_, files, options) => {
      expect(assetsIn(await answerOf(files, { ...options, framework }))).toEqual(RIGHT)
    })
  })

  it("with Eta's layout()", async () => {
    const files = {
      'layout.eta': layoutIn('ejs', '<%~ it.body %>'),
      'home.eta': `<% layout('./layout') %>${viewIn('ejs')}`,
    }
    expect(assetsIn(await answerOf(files, { setUp: withEta, view: 'home.eta' }))).toEqual(RIGHT)
  })

  it('only within an Eta component that has a layout of its own', async () => {
    const files = {
      'home.eta': shell(`${ask('ejs', '/first.css')}<%~ include('./card') %>${ask('ejs', '/last.css')}`, ''),
      'card.eta': `<% layout('./box') %>${ask('ejs', '/card.css')}`,
      'box.eta': `<%~ it.body %>${ask('ejs', '/box.css')}`,
    }
    const { head } = assetsIn(await answerOf(files, { setUp: withEta, view: 'home.eta' }))
    expect(head).toEqual(['/first.css', '/box.css', '/card.css', '/last.css'])
  })

  it.each([
    ['content', '{% block %}{% endblock %}', viewIn('liquid')],
    [
      'a named block',
      '{% block main %}{% endblock %}',
      `${ask('liquid', '/view.css')}{% block main %}${ask('liquid', '/plugin.js')}{% endblock %}`,
    ],
  ])("with Liquid's layout around %s", async (_, slot, view) => {
    const files = { 'layout.liquid': layoutIn('liquid', slot), 'home.liquid': `{% layout 'layout' %}${view}` }
    expect(assetsIn(await answerOf(files, { setUp: withLiquid, view: 'home.liquid' }))).toEqual(RIGHT)
  })

  it("with Nunjucks's extends", async () => {
    const files = {
      'layout.njk': shell(ask('njk', '/base.css', '/library.js'), '{% block main %}{% endblock %}'),
      'home.njk': `{% extends 'layout.njk' %}{% block main %}${viewIn('njk')}{% endblock %}`,
    }
    const setUp = (app, views) => nunjucks.configure(views, { express: app })
    expect(assetsIn(await answerOf(files, { setUp, view: 'home.njk' }))).toEqual(RIGHT)
  })

  describe('with calls outside the blocks of a Nunjucks template', () => {
    const setUp = (app, views) => registerNunjucks(nunjucks.configure(views, { express: app }))
    const block = (name, content = '') => `{% block ${name} %}${content}{% endblock %}`
    const assetsOf = async (layout, view, others) => {
      const files = { 'layout.njk': layout, 'home.njk': view, ...others }
      return assetsIn(await answerOf(files, { setUp, view: 'home.njk' }))
    }
    const opening = `{% extends 'layout.njk' %}${ask('njk', '/view.css', '/plugin.js')}`

    it('and those inside stay behind them', async () => {
      const view = opening + block('main', ask('njk', '/start.js'))
      expect(await assetsOf(layoutIn('njk', block('main')), view)).toEqual({
        ...RIGHT,
        body: [...RIGHT.body, '/start.js'],
      })
    })

    it("and super() counts as the layout's", async () => {
      const layout = shell(ask('njk', '/base.css'), block('scripts', ask('njk', '/library.js')))
      expect(await assetsOf(layout, opening + block('scripts', '{{ super() }}'))).toEqual(RIGHT)
    })

    it('through two layouts', async () => {
      const section = { 'section.njk': opening }
      const view = `{% extends 'section.njk' %}${ask('njk', '/last.css')}`
      expect((await assetsOf(layoutIn('njk', ''), view, section)).head).toEqual([...RIGHT.head, '/last.css'])
    })

    it('but without any, blocks keep the order of the document', async () => {
      const view = `{% extends 'layout.njk' %}${block('main', ask('njk', '/first.js'))}`
      expect((await assetsOf(layoutIn('njk', block('main')), view)).body).toEqual([
        '/first.js',
        '/library.js',
      ])
    })
  })

  const handlebars = Handlebars.create()
  registerHandlebars(handlebars)
  it.each([
    [
      'a name of your own for its method',
      EJS_FILES,
      { engine: { ejs }, layout: 'layout.ejs', propertyName: 'render' },
      (_, reply) => reply.render('home.ejs'),
    ],
    [
      'a name of your own for its other method',
      EJS_FILES,
      { engine: { ejs }, layout: 'layout.ejs', asyncPropertyName: 'html' },
      (_, reply) => reply.html('home.ejs'),
    ],
    ['EJS', EJS_FILES, { engine: { ejs }, layout: 'layout.ejs' }, (_, reply) => reply.view('home.ejs')],
    [
      'EJS and a layout for one reply',
      EJS_FILES,
      { engine: { ejs } },
      (_, reply) => reply.viewAsync('home.ejs', {}, { layout: 'layout.ejs' }),
    ],
    [
      'Handlebars',
      HBS_FILES,
      { engine: { handlebars }, layout: 'layout.hbs' },
      (_, reply) => reply.view('home.hbs'),
    ],
  ])('with @fastify/view and %s', async (_, files, options, handle) => {
    expect(assetsIn(await answerOfFastify(files, options, handle))).toEqual(RIGHT)
  })

  it('from the outermost layout inwards, and after what the handler asked for', async () => {
    const files = {
      ...MATE_FILES,
      'section.ejs': `<% layout('layout') %><main><%- body %></main>${ask('ejs', '/section.css')}`,
      'home.ejs': `<% layout('section') %>${ask('ejs', '/view.css')}Hello`,
    }
    const handle = (_, res) => {
      res.assets.addStyleSheet('before', '/before.css')
      res.render('home', (_, html) => {
        res.assets.addStyleSheet('after', '/after.css')
        res.send(html)
      })
    }
    const { head } = assetsIn(await answerOf(files, { setUp: withMate, handle }))
    expect(head).toEqual(['/before.css', '/base.css', '/section.css', '/view.css', '/after.css'])
  })

  it("and an asset that both name has the layout's place and the view's source", async () => {
    const theme = (url) => `<% asset.css('${url}', { identifier: 'theme' }) %>`
    const files = {
      'layout.ejs': shell(
        ask('ejs', '/a.css') + theme('/light.css') + ask('ejs', '/b.css', '/c.css'),
        '<%- body %>',
      ),
      'home.ejs': `<% layout('layout') %>${ask('ejs', '/view.css', '/c.css')}${theme('/dark.css')}Hello`,
    }
    const { head } = assetsIn(await answerOf(files, { setUp: withMate }))
    expect(head).toEqual(['/a.css', '/dark.css', '/b.css', '/c.css', '/view.css'])
  })

  it('also when the view has data named body', async () => {
    const handle = (_, res) => res.render('home', { body: 'A post' })
    expect(assetsIn(await answerOf(MATE_FILES, { setUp: withMate, handle }))).toEqual(RIGHT)
  })
})

describe('what is no layout keeps its order', () => {
  it('two views, of which the second has data named body', async () => {
    const files = {
      'top.ejs': `${ask('ejs', '/top.css')}<p>`,
      'post.ejs': `${ask('ejs', '/post.css')}<%= body %>`,
    }
    const handle = (_, res) =>
      res.render('top', (_, top) =>
        res.render('post', { body: 'A post' }, (_, post) => res.send(shell('', top + post))),
      )
    expect(assetsIn(await answerOf(files, { handle })).head).toEqual(['/top.css', '/post.css'])
  })

  it("a synchronous reply.view() of the app's own", async () => {
    const app = fastify().decorateReply('view', (name) => `${asset.css(`/${name}.css`)}<p>`)
    onTestFinished(() => app.close())
    await app.register(forFastify.pagewright, { root: createProject({}) })
    app.get('/', (_, reply) => reply.type('text/html').send(shell('', reply.view('a') + reply.view('b'))))
    const { body } = await app.inject('/')
    expect([assetsIn(body).head, body.includes('<p><p>')]).toEqual([['/a.css', '/b.css'], true])
  })

  it('two views of one Fastify reply', async () => {
    const files = { 'a.ejs': `${ask('ejs', '/a.css')}<p>`, 'b.ejs': `${ask('ejs', '/b.css')}<p>` }
    const handle = async (_, reply) =>
      shell('', (await reply.viewAsync('a.ejs')) + (await reply.viewAsync('b.ejs')))
    expect(assetsIn(await answerOfFastify(files, { engine: { ejs } }, handle)).head).toEqual([
      '/a.css',
      '/b.css',
    ])
  })
})

describe("a layout package's own copy of the engine", () => {
  it('is named in the error when Handlebars has no helpers there', async () => {
    const setUp = (app) => app.engine('hbs', hbs.create().__express)
    expect(await answerOf(HBS_FILES, { setUp, view: 'home.hbs' })).toContain('registerHandlebars(hbs)')
  })

  it.each([
    ['ejs-mate', withMate, "<% layout('layout') %>"],
    ['Express', (app) => app.use(ejsLayouts), ''],
  ])('gets blocks and ./ from registerEjs() under %s', async (_, setUp, opening) => {
    registerEjs(ejs)
    const files = {
      ...EJS_FILES,
      'home.ejs': `${opening}<% asset.css('./beside.css') %><% asset.inlineCss(() => { %>p{color:<%= 'teal' %>}<% }) %>Hi`,
      'beside.css': 'h1 { color: teal }',
    }
    const { head } = assetsIn(await answerOf(files, { setUp }))
    expect(head).toEqual(['/base.css', expect.stringContaining('/beside-'), 'p{color:teal}'])
  })

  it('puts the layout of @koa/ejs first, and not an include with data named body', async () => {
    registerEjs(ejs)
    const root = inViews({
      'layout.ejs': layoutIn('ejs', '<%- body %>'),
      'home.ejs': `${viewIn('ejs')}<%- include('comment', { body: 'Nice' }) %>`,
      'comment.ejs': `${ask('ejs', '/comment.css')}<%= body %>`,
    })
    const app = new Koa()
    koaEjs(app, { root: join(root, 'views'), viewExt: 'ejs' })
    app.use(forKoa.pagewright({ root })).use((ctx) => ctx.render('home'))
    const html = await (await fetch(await serve(app.callback()))).text()
    expect(assetsIn(html)).toEqual({ ...RIGHT, head: [...RIGHT.head, '/comment.css'] })
  })
})
