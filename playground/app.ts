import { join } from 'node:path'
import ejs from 'ejs'
import express, { type Express } from 'express'
import { pagewright } from 'pagewright/express'
import { createFluid } from 'pagewright/fluid'
import { registerEjs } from 'pagewright/viewhelpers'
import { AssetReport, listAssetFiles } from './asset-report.ts'
import { products, steps } from './content.ts'

interface AppOptions {
  root?: string
  vite?: boolean
  mode?: 'development' | 'production' | undefined
}

/** A small pottery shop. No route names an asset: each component brings its own. */
export function createApp({ root = import.meta.dirname, vite = false, mode }: AppOptions = {}): Express {
  const app = express()
  const assetFiles = listAssetFiles(root)
  const fluid = createFluid({
    mode,
    layoutRootPaths: [join(root, 'layouts')],
    components: { shop: join(root, 'components') },
  })

  app.engine('html', fluid.express)
  app.set('view engine', 'html')
  app.set('views', join(root, 'pages'))

  // One page is in EJS. It calls two of the Fluid components as functions.
  registerEjs(ejs)
  app.engine('ejs', ejs.renderFile)
  app.locals.masthead = fluid.compile('<shop:masthead path="{path}" />')
  app.locals.assetList = fluid.compile('<shop:assetList report="{assetReport}" />')

  app.use(express.static(join(root, 'public')))
  app.use(pagewright({ root, vite, mode }))
  app.use((req, res, next) => {
    res.page.setLanguage('en')
    res.page.setFavIcon('/art/favicon.svg')
    res.page.setMetaTag('name', 'description', 'Stoneware for every day, thrown by hand.')
    res.locals.path = req.path
    res.locals.assetReport = new AssetReport(res.assets, assetFiles)
    next()
  })

  app.get('/', (_, res) => {
    res.page.setTitle('Slip & Ember')
    res.render('home', { steps })
  })

  app.get('/shop', (_, res) => {
    res.page.setTitle('Shop · Slip & Ember')
    res.render('shop', { products })
  })

  app.get('/shop/:slug', (req, res, next) => {
    const product = products.find(({ slug }) => slug === req.params.slug)
    if (!product) return next()
    res.page.setTitle(`${product.name} · Slip & Ember`)
    res.render('product', { product })
  })

  app.get('/visit', (_, res) => {
    res.page.setTitle('Visit · Slip & Ember')
    res.render('visit.ejs')
  })

  app.use((_, res) => {
    res.page.setTitle('Not found · Slip & Ember')
    res.status(404).render('not-found')
  })

  return app
}
