import { createHash } from 'node:crypto'
import { createRequire } from 'node:module'
import { extname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { brotliCompressSync } from 'node:zlib'
import ejs from 'ejs'
import { buildSync, transformSync } from 'esbuild'
import express, { type Express, type RequestHandler } from 'express'
import type { PagewrightOptions } from 'pagewright'
import { pagewright } from 'pagewright/express'
import { registerEjs } from 'pagewright/viewhelpers'
import { compileString } from 'sass'
import { buildWith } from '../installed-project.ts'
import { GOVUK, govukProject, PAGES, type PageName, sourcesOf } from './govuk-site.ts'

const compression: () => RequestHandler = createRequire(import.meta.url)('compression')

const VITE_CONFIG = `import { pagewright } from 'pagewright/vite'
export default { plugins: [pagewright()] }`
const NO_HELPERS = { css() {}, script() {} }

registerEjs(ejs)

/** Each builds the same sources in its own way, and gives the app that serves the site. */
export const CONTESTANTS = {
  async Pagewright() {
    return withPagewright({ root: govukProject() })
  },
  async 'Pagewright, bundle'() {
    const root = govukProject()
    await buildWith('pagewright', root)
    return withPagewright({ root, bundle: true })
  },
  async 'Pagewright, bundle and Vite'() {
    const root = govukProject({ 'vite.config.js': VITE_CONFIG })
    await buildWith('vite', root)
    return withPagewright({ root, bundle: true, vite: true })
  },
  async 'One esbuild bundle'() {
    const [root, files] = [govukProject(), express.Router()]
    const stylesheet = publish(files, 'site.css', buildStyles(root))
    const script = publish(files, 'site.js', buildScripts(root))
    const tags = `<link rel="stylesheet" href="${stylesheet}"><script type="module" src="${script}"></script>`
    return siteApp(root, files, () => ({ asset: NO_HELPERS, tags }))
  },
  async 'By hand, for each page'() {
    const [root, files] = [govukProject(), express.Router()]
    const tags = new Map<PageName, string>()
    for (const page of Object.keys(PAGES) as PageName[]) {
      const script = publish(files, `${page}.js`, buildScripts(root, page))
      tags.set(
        page,
        `<script type="module" src="${script}"></script><style>${buildStyles(root, page)}</style>`,
      )
    }
    return siteApp(root, files, (page) => ({ asset: NO_HELPERS, tags: tags.get(page) }))
  },
} satisfies Record<string, () => Promise<Express>>

export type Contestant = keyof typeof CONTESTANTS

function withPagewright(options: PagewrightOptions & { root: string }): Express {
  return siteApp(options.root, pagewright({ mode: 'production', ...options }), () => ({ tags: '' }))
}

/** What all have in common: the templates, the compression of HTML, and the package's fonts and images. */
function siteApp(root: string, assets: RequestHandler, localsOf: (page: PageName) => object): Express {
  const app = express().engine('ejs', ejs.renderFile).set('views', join(root, 'views')).enable('view cache')
  app.use(compression(), assets)
  app.use('/assets', express.static(join(GOVUK, 'assets'), { immutable: true, maxAge: '1y' }))
  for (const page of Object.keys(PAGES) as PageName[]) {
    app.get(`/${page}`, (_, res) => res.render(`${page}.ejs`, localsOf(page)))
  }
  return app
}

function buildStyles(root: string, page?: PageName): string {
  const entry = sourcesOf(page).styles.map((source) => `@use "${source}";`)
  const { css } = compileString(entry.join('\n'), { url: pathToFileURL(join(root, 'site.scss')) })
  return transformSync(css, { loader: 'css', minify: true, legalComments: 'none' }).code
}

function buildScripts(root: string, page?: PageName): string {
  const entry = sourcesOf(page).scripts.map((source) => `import './${source}'`)
  const { outputFiles } = buildSync({
    stdin: { contents: entry.join('\n'), resolveDir: root },
    bundle: true,
    minify: true,
    format: 'esm',
    legalComments: 'none',
    write: false,
  })
  return outputFiles[0]?.text ?? ''
}

/** Serves a file as Pagewright serves those of `pagewright build`: under a hashed name, for good, with brotli 11. */
function publish(files: express.Router, name: string, code: string): string {
  const url = `/built/${createHash('sha256').update(code).digest('hex').slice(0, 8)}-${name}`
  const compressed = brotliCompressSync(code)
  const headers = { 'Cache-Control': 'public, max-age=31536000, immutable', 'Content-Encoding': 'br' }
  files.get(
    url,
    (_, res) => void res.type(extname(name)).set(headers).vary('Accept-Encoding').send(compressed),
  )
  return url
}
