import { execFile } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { onTestFinished } from 'vitest'
import { writeFiles } from './project.ts'

const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url))
export const INSTALLED = join(REPOSITORY, 'node_modules')

const LINKED = ['sass', 'tailwindcss', 'react', 'react-dom', 'vue']
// These import Vite. Behind a link they would find the repository's version and not the project's.
const COPIED = ['@vitejs/plugin-react', '@vitejs/plugin-vue', '@tailwindcss/vite']

export const VITE_VERSIONS = [8, 7]

/** The line with which a project's vite.config imports the plugin from src. */
export const IMPORT_PLUGIN = `import { pagewright } from ${JSON.stringify(join(REPOSITORY, 'src/vite/index.ts'))}`

/** The text of a vite.config.js. Each argument is code: `viteConfig({ plugins: 'vue()', rest: "base: '/a/'" })`. */
export function viteConfig({ options = '', imports = '', plugins = '', rest = '' } = {}) {
  return `${IMPORT_PLUGIN}
${imports}
export default { logLevel: 'silent', plugins: [pagewright(${options}), ${plugins}], ${rest} }
`
}

/**
 * A project with this major version of Vite, these files and, unless they have one, a plain vite.config.js.
 * It is removed after the test, or by the function that `cleanUp` is given.
 */
export function createViteProject(version, files = {}, cleanUp = onTestFinished) {
  const parent = realpathSync(mkdtempSync(join(tmpdir(), 'pagewright-vite-')))
  cleanUp(() => rmSync(parent, { recursive: true, force: true }))
  const root = join(parent, 'project')
  const installed = (name) => join(root, 'node_modules', name)

  // The copied plugins find their own dependencies here.
  link(INSTALLED, join(parent, 'node_modules'))
  link(join(INSTALLED, version === 7 ? 'vite7' : 'vite'), installed('vite'))
  for (const name of LINKED) link(join(INSTALLED, name), installed(name))
  for (const name of COPIED) cpSync(join(INSTALLED, name), installed(name), { recursive: true })

  const hasConfig = Object.keys(files).some((name) => name.startsWith('vite.config.'))
  const config = hasConfig ? {} : { 'vite.config.js': viteConfig() }
  writeFiles(root, { 'package.json': '{ "type": "module" }', ...config, ...files })
  return root
}

function link(target, path) {
  mkdirSync(dirname(path), { recursive: true })
  symlinkSync(target, path, 'junction')
}

/** Runs the project's own `vite build`. A failure has Vite's output in its message. */
export async function buildWithVite(root, ...args) {
  const command = [join(root, 'node_modules/vite/bin/vite.js'), 'build', ...args]
  await promisify(execFile)(process.execPath, command, {
    cwd: root,
    env: { ...process.env, NODE_ENV: 'production' },
  })
  return root
}
