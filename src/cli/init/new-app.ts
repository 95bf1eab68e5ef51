import { CARD_CSS, CARD_SCRIPT, HOME_CSS } from './assets.ts'
import type { Engine } from './engines.ts'
import { FRAMEWORKS, type FrameworkName } from './frameworks.ts'
import type { NewProject } from './manifest.ts'

interface App {
  readonly framework: FrameworkName
  readonly engineName: string
  readonly engine: Engine
  readonly vite: boolean
}

const VITE_CONFIG = `import { pagewright } from 'pagewright/vite'

export default {
  plugins: [pagewright({ templates: ['views/**', 'components/**'] })],
}
`

/** An app with one page and one component. */
export function newApp(app: App): NewProject {
  const { framework, engineName, engine, vite } = app
  const { extension, component = 'components/card/card' } = engine
  const dependencies = { ...engine.dependencies, ...FRAMEWORKS[framework].dependencies }
  const start = 'tsx' in dependencies ? 'node --import tsx server.js' : 'node server.js'
  return {
    description: `an app ${framework === 'express' ? '' : `for ${framework} `}with ${engineName}${vite ? ' and Vite' : ''}`,
    manifest: {
      scripts: { start, check: 'pagewright check', build: vite ? 'vite build' : 'pagewright build' },
      dependencies,
      devDependencies: vite ? { vite: '^8.0.0' } : undefined,
    },
    files: {
      '.gitignore': `node_modules\n.pagewright\n.env\n${vite ? 'dist\n' : ''}`,
      'server.js': server(app),
      [`views/home.${extension}`]: engine.home,
      'views/home.css': HOME_CSS,
      [`${component}.${extension}`]: engine.card,
      [`${component}.css`]: CARD_CSS,
      [`${component}.ts`]: CARD_SCRIPT,
      ...engine.otherFiles,
      ...(vite && { 'vite.config.js': VITE_CONFIG }),
    },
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
