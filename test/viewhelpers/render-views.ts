import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import ejs from 'ejs'
import { Eta } from 'eta'
import express from 'express'
import Handlebars from 'handlebars'
import { Liquid } from 'liquidjs'
import nunjucks from 'nunjucks'
import { pagewright } from 'pagewright/express'
import {
  registerEjs,
  registerEta,
  registerHandlebars,
  registerLiquid,
  registerNunjucks,
  registerPug,
} from 'pagewright/viewhelpers'
import { createProject } from '../support/project.ts'
import { serve } from '../support/serve.ts'

/** Each engine, by file extension, set up as docs/reference/templates.md says. */
const ENGINES = {
  ejs(app) {
    registerEjs(ejs)
    app.engine('ejs', ejs.renderFile)
  },
  eta(app, views, options) {
    const eta = new Eta({ views, ...options })
    registerEta(eta)
    app.engine('eta', (file, locals, done) => done(null, eta.render(file.slice(views.length), locals)))
  },
  pug(app) {
    registerPug(app.locals)
  },
  hbs(app, views) {
    const handlebars = Handlebars.create()
    registerHandlebars(handlebars)
    const compile = (file) => handlebars.compile(readFileSync(file, 'utf8'), { srcName: file })
    for (const name of readdirSync(views, { recursive: true }).filter((name) => name.endsWith('.hbs'))) {
      handlebars.registerPartial(name.replace('.hbs', ''), compile(join(views, name)))
    }
    app.engine('hbs', (file, locals, done) => done(null, compile(file)(locals)))
  },
  njk(app, views) {
    const environment = nunjucks.configure(views, { express: app })
    environment.addFilter('later', (value, done) => setImmediate(done, null, value), true)
    registerNunjucks(environment)
  },
  liquid(app, views, options) {
    const liquid = new Liquid({ root: views, extname: '.liquid', ...options })
    registerLiquid(liquid)
    app.engine('liquid', liquid.express())
  },
}

/**
 * Serves `views/page.<engine>` through Express. The function it gives requests the page with these locals, and
 * returns the HTML and what was collected, or throws what reached the error handler.
 */
export async function serveViews(engine, files, engineOptions = {}) {
  const root = createProject(files)
  const app = express().set('views', join(root, 'views')).set('view engine', engine)
  ENGINES[engine](app, join(root, 'views'), engineOptions)

  const visits = []
  app.use(pagewright({ root, mode: 'development' }))
  app.get('/:visit', (req, res) => {
    const visit = visits[req.params.visit]
    res.locals.visit = Object.assign(visit, { assets: res.assets })
    res.render('page', visit.locals)
  })
  app.use((error, _req, res, _next) => {
    res.locals.visit.error = error
    res.sendStatus(500)
  })
  const origin = await serve(app)

  return async (locals = {}) => {
    const visit = { locals }
    const html = await (await fetch(`${origin}/${visits.push(visit) - 1}`)).text()
    if (visit.error) throw visit.error
    return { html, assets: visit.assets }
  }
}

/** Renders one template. */
export async function renderView(engine, template, locals = {}, engineOptions = {}) {
  return (await serveViews(engine, { [`views/page.${engine}`]: template }, engineOptions))(locals)
}

/** The code of the page's one `<style>` or inline `<script>`. */
export function codeIn(element, html) {
  return new RegExp(`<${element}[^>]*>(.*?)</${element}>`, 's').exec(html)?.[1].trim()
}
