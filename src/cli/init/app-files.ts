import { ownVersion } from '../../pipeline/index.ts'
import { CARD_CSS, CARD_SCRIPT, HOME_CSS } from './assets.ts'
import type { Engine } from './engines.ts'
import { FRAMEWORKS, type FrameworkName } from './frameworks.ts'

interface App {
  readonly name: string
  readonly framework: FrameworkName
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
  const { extension, component = 'components/card/card' } = engine
  return {
    'package.json': `${JSON.stringify(manifest(app), null, 2)}\n`,
    '.gitignore': `node_modules\n.pagewright\n.env\n${vite ? 'dist\n' : ''}`,
    'server.js': server(app),
    [`views/home.${extension}`]: engine.home,
    'views/home.css': HOME_CSS,
    [`${component}.${extension}`]: engine.card,
    [`${component}.css`]: CARD_CSS,
    [`${component}.ts`]: CARD_SCRIPT,
    ...engine.otherFiles,
    ...(vite && { 'vite.config.js': VITE_CONFIG }),
  }
}

function manifest({ name, framework, engine, vite }: App): object {
  const dependencies = {
    ...engine.dependencies,
    ...FRAMEWORKS[framework].dependencies,
    pagewright: `^${ownVersion()}`,
  }
  const start = 'tsx' in dependencies ? 'node --import tsx server.js' : 'node server.js'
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
    scripts: { start, check: 'pagewright check', build: vite ? 'vite build' : 'pagewright build' },
    dependencies: Object.fromEntries(Object.entries(dependencies).sort()),
    ...(vite && { devDependencies: { vite: '^8.0.0' } }),
  }
}

function server({ framework, engine, vite }: App): string {
  const { imports, app, listen } = FRAMEWORKS[framework]
  const variables = `{
    title: 'Hello, Pagewright',
    cards: [
      { title: 'One component', text: 'The template, styles and script of this card are together in components/.' },
      { title: 'Each asset once', text: 'View the source: three cards share one stylesheet and one script.' },
      { title: 'Ready to ship', text: 'Run npm run build, then start with NODE_ENV=production: each page gets a bundle of its own.' },
    ],
  }`
  return `${imports}
import { pagewright } from 'pagewright/${framework}'
${engine.imports}

const root = import.meta.dirname
${app(engine, vite ? '{ root, bundle: true, vite: true }' : '{ root, bundle: true }', variables)}

// Set HOST=0.0.0.0 to be reachable from other machines.
const { HOST = '127.0.0.1', PORT = 3000 } = process.env
${listen}
`
}
