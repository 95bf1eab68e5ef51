import { ownVersion } from '../version.ts'
import { CARD_CSS, CARD_SCRIPT, HOME_CSS } from './assets.ts'
import type { Engine } from './engines.ts'

interface App {
  readonly name: string
  readonly engine: Engine
  readonly vite: boolean
}

const VITE_CONFIG = `import { pagewright } from 'pagewright/vite'

export default {
  plugins: [pagewright({ templates: ['views/**', 'components/**'] })],
}
`

/** The text of each file of a new app, by its path. */
export function appFiles(app: App): Record<string, string> {
  const { engine, vite } = app
  return {
    'package.json': `${JSON.stringify(manifest(app), null, 2)}\n`,
    '.gitignore': `node_modules\n.pagewright\n.env\n${vite ? 'dist\n' : ''}`,
    'server.js': server(app),
    [`views/home.${engine.extension}`]: engine.home,
    'views/home.css': HOME_CSS,
    [`${engine.component}.${engine.extension}`]: engine.card,
    [`${engine.component}.css`]: CARD_CSS,
    [`${engine.component}.ts`]: CARD_SCRIPT,
    ...engine.otherFiles,
    ...(vite && { 'vite.config.js': VITE_CONFIG }),
  }
}

function manifest({ name, engine, vite }: App): object {
  const dependencies = { ...engine.dependencies, express: '^5.1.0', pagewright: `^${ownVersion()}` }
  return {
    name:
      name
        .normalize('NFKD')
        .toLowerCase()
        .replace(/\p{M}/gu, '')
        .match(/[a-z\d]+/g)
        ?.join('-') ?? 'app',
    private: true,
    type: 'module',
    scripts: { start: 'node server.js', check: 'pagewright check', ...(vite && { build: 'vite build' }) },
    dependencies: Object.fromEntries(Object.entries(dependencies).sort()),
    ...(vite && { devDependencies: { vite: '^8.0.0' } }),
  }
}

function server({ engine, vite }: App): string {
  return `import path from 'node:path'
import express from 'express'
import { pagewright } from 'pagewright/express'
${engine.imports}

const root = import.meta.dirname
const app = express()

${engine.setup}
app.set('view engine', '${engine.extension}')
app.set('views', path.join(root, 'views'))

app.use(pagewright({ root${vite ? ', vite: true' : ''} }))

app.get('/', (req, res) => {
  res.render('home', {
    title: 'Hello, Pagewright',
    cards: [
      { title: 'One component', text: 'The template, styles and script of this card are together in components/.' },
      { title: 'Each asset once', text: 'View the source: three cards share one stylesheet and one script.' },
      { title: 'Ready to ship', text: '${vite ? 'Run npm run build, then start' : 'Start'} with NODE_ENV=production for minified files.' },
    ],
  })
})

// Set HOST=0.0.0.0 to be reachable from other machines.
const { HOST = '127.0.0.1', PORT = 3000 } = process.env
const server = app.listen(PORT, HOST, (error) => {
  if (error) throw error
  console.log(\`Listening on http://\${HOST}:\${server.address().port}\`)
})
`
}
