import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { installedProject, REPOSITORY } from './installed-project.ts'
import { type Benchmark, median, printFigures } from './measure.ts'

const COMPONENTS = 500
const SHARED_MODULES = 10
const ROUNDS = 41

const names = Array.from({ length: COMPONENTS }, (_, index) => `widget${index}`)

function* componentFiles(name: string, index: number): Iterable<[string, string]> {
  yield [
    `views/${name}.ejs`,
    `<% asset.css('components/${name}.css') %>
<% asset.script('components/${name}.ts') %>
<section class="${name}"><h2><%= title %></h2><button>More</button></section>`,
  ]
  yield [
    `components/${name}.css`,
    `.${name} { display: grid; gap: ${index % 7}px; padding: 1rem 2rem; border: 1px solid #ccc }
.${name} h2 { margin: 0; font: 600 1.25rem/1.2 system-ui; color: hsl(${index} 40% 30%) }
.${name} button { justify-self: start; &:hover { background: hsl(${index} 40% 90%) } }
@media (width > 40rem) { .${name} { grid-template-columns: 1fr auto } }`,
  ]
  yield [
    `components/${name}.ts`,
    `import { onClick } from '../shared/events${index % SHARED_MODULES}.ts'
for (const element of document.querySelectorAll<HTMLElement>('.${name}')) {
  let clicks: number = 0
  onClick(element, () => {
    element.dataset.clicks = String(++clicks)
    element.classList.toggle('${name}--open', clicks % 2 === 1)
  })
}`,
  ]
}

function* projectFiles(): Iterable<[string, string]> {
  for (const [index, name] of names.entries()) yield* componentFiles(name, index)
  for (let index = 0; index < SHARED_MODULES; index++) {
    yield [
      `shared/events${index}.ts`,
      `export function onClick(element: HTMLElement, run: () => void): void {
  element.addEventListener('click', () => { console.debug(${index}); run() })
}`,
    ]
  }
  const input = names.flatMap((name) => [`components/${name}.css`, `components/${name}.ts`])
  yield [
    'by-hand.config.js',
    `export default ${JSON.stringify({ build: { manifest: true, rollupOptions: { input } } })}`,
  ]
  yield [
    'plugin.config.js',
    `import { pagewright } from 'pagewright/vite'
export default { plugins: [pagewright({ templates: ['views/**'] })] }`,
  ]
}

function timeOfBuild(root: string, config: string): number {
  const vite = join(REPOSITORY, 'node_modules/vite/bin/vite.js')
  const start = performance.now()
  execFileSync(process.execPath, [vite, 'build', '--config', config, '--logLevel', 'error'], { cwd: root })
  return performance.now() - start
}

/** The whole `vite build` command, with the entries from templates and with the same entries in a list. */
export const viteBuild: Benchmark = async () => {
  const root = installedProject(projectFiles())
  const rounds = Array.from({ length: ROUNDS }, () => ({
    byHand: timeOfBuild(root, 'by-hand.config.js'),
    plugin: timeOfBuild(root, 'plugin.config.js'),
  }))
  const byHand = median(rounds.map((round) => round.byHand))
  const plugin = median(rounds.map((round) => round.plugin))
  const figures = { 'hand-written entry list': byHand, 'entries from templates': plugin }
  printFigures(`vite build, ${COMPONENTS} components`, figures, 'ms')
  // The machine's speed drifts between rounds far more than within one.
  const measured = median(rounds.map((round) => round.plugin / round.byHand))
  return [{ name: 'Vite build, times that with a hand-written list', measured, atMost: 1.2 }]
}
