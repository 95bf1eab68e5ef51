import { execFile } from 'node:child_process'
import { appendFileSync, cpSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect, it } from 'vitest'
import { createApp } from '../../playground/app.ts'
import { describeInBrowser, openTab } from '../support/browser.ts'
import { serve } from '../support/serve.ts'
import { SLOW } from '../support/slow.ts'
import { createViteProject } from '../support/vite.ts'
import { eventually, visit } from '../vite/dev/dev-app.ts'

const PLAYGROUND = join(import.meta.dirname, '../../playground')
const PAGES = ['/shop', '/', '/shop/moon-jar', '/journal/de/vierzig-schalen', '/visit']

function copyPlayground() {
  const config = `export { default } from ${JSON.stringify(join(PLAYGROUND, 'vite.config.ts'))}`
  const root = createViteProject(8, { 'vite.config.js': config })
  const filter = (path) => !path.endsWith('tsconfig.json')
  for (const folder of ['components', 'config', 'fileadmin', 'journal', 'layouts', 'pages', 'public'])
    cpSync(join(PLAYGROUND, folder), join(root, folder), { recursive: true, filter })
  return root
}

/** Every computed style of every element, by page. Custom properties keep the minifier's spelling, and URLs differ. */
async function computedStyles(tab, origin) {
  const pages = {}
  await tab.emulateMedia({ reducedMotion: 'reduce' })
  for (const path of PAGES) {
    await tab.goto(origin + path)
    // The clock's width must not depend on the time.
    await tab.evaluate(() => document.querySelector('.clock time')?.replaceChildren('12:00:00'))
    pages[path] = await tab.evaluate(() =>
      [...document.querySelectorAll('body, body :not(script)')].map((element) => {
        const style = getComputedStyle(element)
        return [...style]
          .filter((name) => !name.startsWith('--'))
          .map((name) => `${name}: ${style.getPropertyValue(name).replace(/url\(".*"\)/, 'url()')}`)
          .join('\n')
      }),
    )
  }
  return pages
}

describeInBrowser('the playground under Vite', SLOW, () => {
  it("hot-updates a component's CSS, and has the same styles when built", async () => {
    const root = copyPlayground()
    const origin = await serve(await createApp({ root, vite: true, mode: 'development' }))
    const development = await visit(`${origin}/shop`)
    appendFileSync(join(root, 'components/Card/Card.css'), '.card { outline-color: rgb(1, 2, 3) }')
    await eventually(() => development.style('.card', 'outlineColor')).toBe('rgb(1, 2, 3)')
    expect(development.seen.loads).toBe(1)
    const expected = await computedStyles(development.tab, origin)

    const env = { ...process.env, NODE_ENV: 'production' }
    await promisify(execFile)(process.execPath, ['node_modules/vite/bin/vite.js', 'build'], {
      cwd: root,
      env,
    })
    const production = await openTab()
    const built = await serve(await createApp({ root, vite: true, mode: 'production' }))
    expect(await computedStyles(production.tab, built)).toEqual(expected)
    expect(await production.tab.content()).toMatch(/\/assets\/Map-[\w-]+\.js/)
    expect([...development.problems, ...production.problems]).toEqual([])
  })
})
