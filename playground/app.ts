import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import ejs from 'ejs'
import express, { type Express } from 'express'
import { createPagewright } from 'pagewright'
import { pageCache, pagewright } from 'pagewright/express'
import { createFluid } from 'pagewright/fluid'
import { recordApi } from 'pagewright/sync'
import { registerEjs } from 'pagewright/viewhelpers'
import { AssetReport, listAssetFiles } from './asset-report.ts'
import { firing, notes, products, steps } from './content.ts'
import { createJournal } from './journal/journal.ts'

/** Stands in for a slow source of data. */
const MILLISECONDS_PER_ENTRY = 300

interface AppOptions {
  root?: string
  vite?: boolean
  inspector?: boolean
  /** Without one, there is no API. */
  apiToken?: string | undefined
  mode?: 'development' | 'production' | undefined
}

/** A small pottery shop. No route names an asset: each component brings its own. */
export async function createApp({
  root = import.meta.dirname,
  vite = false,
  inspector,
  apiToken,
  mode,
}: AppOptions = {}): Promise<Express> {
  const app = express()
  const pw = createPagewright({ root, bundle: true, vite, mode, inspector, csp: 'nonce', earlyHints: true })
  const journal = await createJournal(pw)
  const assetFiles = listAssetFiles(root)
  const fluid = createFluid({
    mode,
    templateRootPaths: [join(root, 'pages')],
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
  app.use(pagewright(pw))

  // Everything below /journal comes from records and TypoScript, with a language and a description of its own.
  app.locals.journal = journal
  app.use(journal.site)
  if (apiToken) app.use('/api', recordApi({ sync: journal.sync, tokens: { [apiToken]: { admin: true } } }))

  app.use((req, res, next) => {
    res.page.setLanguage('en')
    res.page.setFavIcon('/art/favicon.svg')
    res.page.setMetaTag('name', 'description', 'Stoneware for every day, thrown by hand.')
    res.locals.path = req.path
    res.locals.time = new Date().toLocaleTimeString('en-GB')
    res.locals.assetReport = new AssetReport(() => res.assets, assetFiles)
    next()
  })

  app.get('/', (_, res) => {
    res.page.setTitle('Slip & Ember')
    res.render('home', { steps })
  })

  // Rendered once in five minutes, except for the clock, which is a hole.
  app.get('/shop', pageCache({ ttl: 300, tags: ['products'] }), (_, res) => {
    res.page.setTitle('Shop · Slip & Ember')
    res.render('shop', { products })
  })

  app.get('/shop/:slug', (req, res, next) => {
    const product = products.find(({ slug }) => slug === req.params.slug)
    if (!product) return next()
    res.page.setTitle(`${product.name} · Slip & Ember`)
    // The style that htmx adds for its indicators has no nonce.
    res.page.setMetaTag('name', 'htmx-config', '{"includeIndicatorStyles":false}')
    res.render('product', { product })
  })

  // A cached fragment for htmx. It brings a component that its page does not have.
  app.get('/notes', (_, res) => res.render('notes', { notes }))

  app.get('/kiln', async (_, res) => {
    const frame = async (): Promise<string[]> =>
      (await fluid.render('kiln', res.locals)).split('<!-- entries -->')
    res.page.setTitle('Kiln log · Slip & Ember')
    res.type('html').write((await frame())[0])
    for (const entry of firing) {
      await sleep(MILLISECONDS_PER_ENTRY)
      res.write(await fluid.renderString('<shop:kilnLog entry="{entry}" />', { entry }))
    }
    // The footer is rendered last, so that it lists what the entries asked for.
    res.end((await frame())[1])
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
