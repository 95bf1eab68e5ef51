import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import ejs from 'ejs'
import express, { type Express } from 'express'
import { pagewright } from 'pagewright/express'
import { registerEjs } from 'pagewright/viewhelpers'
import { products, steps } from './content.ts'

interface AppOptions {
  root?: string
  vite?: boolean
  mode?: 'development' | 'production' | undefined
}

/** A small pottery shop. No route names an asset: each component asks for its own. */
export function createApp({ root = import.meta.dirname, vite = false, mode }: AppOptions = {}): Express {
  const app = express()

  registerEjs(ejs)
  app.engine('ejs', ejs.renderFile)
  app.set('view engine', 'ejs')
  app.set('views', [root])
  app.locals.componentFiles = listComponentFiles(root)

  app.use(express.static(join(root, 'public')))
  app.use(pagewright({ root, vite, mode }))
  app.use((req, res, next) => {
    res.page.setLanguage('en')
    res.page.setFavIcon('/art/favicon.svg')
    res.page.setMetaTag('name', 'description', 'Stoneware for every day, thrown by hand.')
    res.locals.path = req.path
    res.locals.collector = res.assets
    next()
  })

  app.get('/', (_, res) => {
    res.page.setTitle('Slip & Ember')
    res.render('pages/home', { steps })
  })

  app.get('/shop', (_, res) => {
    res.page.setTitle('Shop · Slip & Ember')
    res.render('pages/shop', { products })
  })

  app.get('/shop/:slug', (req, res, next) => {
    const product = products.find(({ slug }) => slug === req.params.slug)
    if (!product) return next()
    res.page.setTitle(`${product.name} · Slip & Ember`)
    res.render('pages/product', { product })
  })

  app.get('/visit', (_, res) => {
    res.page.setTitle('Visit · Slip & Ember')
    res.render('pages/visit')
  })

  app.use((_, res) => {
    res.page.setTitle('Not found · Slip & Ember')
    res.status(404).render('pages/not-found')
  })

  return app
}

/** Every component's stylesheet and script, so that the footer can show what a page left out. */
function listComponentFiles(root: string): string[] {
  return readdirSync(join(root, 'components'), { recursive: true, encoding: 'utf8' })
    .map((file) => `components/${file.replaceAll('\\', '/')}`)
    .filter((file) => /\/(\w+)\/\1\.(css|ts)$/.test(file))
    .sort()
}
