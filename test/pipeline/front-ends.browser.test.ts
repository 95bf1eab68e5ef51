import { expect, it } from 'vitest'
import { pagewright } from '../../src/adapters/node/public.ts'
import { describeInBrowser, openTab } from '../support/browser.ts'
import { serve } from '../support/serve.ts'
import { describeMatrix } from '../support/slow.ts'
import { projectWith } from './installed-packages.ts'

const PACKAGES = [
  'jquery',
  'jquery-validation',
  'tailwindcss',
  '@tailwindcss/postcss',
  '@fortawesome/fontawesome-free',
]

const BODY = `<h1 class="underline"><i class="fas"></i>Shop</h1><p>Card</p>
  <form><input name="mail" required></form>`

const FILES = {
  'package.json': '{ "postcss": { "plugins": { "@tailwindcss/postcss": {} } } }',
  'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./ui/*"] } } }',
  'page.html': BODY,
  'app.css': '@import "tailwindcss";',
  'icons.scss': '@use "@fortawesome/fontawesome-free/scss/solid";',
  'ui/base.module.css': '.box { margin-top: 1px; padding-top: 2px }',
  'ui/card.module.scss': `$gap: 7px; :export { gap: $gap }
    .card { composes: box from "./base.module.css"; margin-top: $gap }`,
  'main.ts': `import $ from 'jquery'
    import 'jquery-validation'
    import styles from '@/card.module.scss'
    $('p').addClass(styles.card)
    document.title = [styles.gap, $('form').valid()].join()`,
}

describeInBrowser('a front end without Vite', () => {
  describeMatrix(['production', 'development'])('in %s', (mode) => {
    it('has Tailwind, Sass, CSS modules, paths, and one jQuery for a plugin', {
      timeout: 90_000,
    }, async () => {
      const logged = []
      const logger = { warn: (message) => logged.push(message), error: (message) => logged.push(message) }
      const middleware = pagewright({ root: projectWith(PACKAGES, FILES), mode, logger })
      const origin = await serve((req, res) =>
        middleware(req, res, () => {
          for (const source of ['app.css', 'icons.scss']) res.assets.addStyleSheet(source, source)
          res.assets.addJavaScript('main', 'main.ts')
          res.setHeader('Content-Type', 'text/html')
          res.end(`<!doctype html><html><head></head><body>${BODY}</body></html>`)
        }),
      )
      const { tab, problems } = await openTab()
      await tab.goto(origin, { timeout: 80_000 })

      expect([...problems, ...logged]).toEqual([])
      expect(await tab.title()).toBe('7px,false')
      const styleOf = (selector, name) =>
        tab.$eval(selector, (element, key) => getComputedStyle(element)[key], name)
      expect(await styleOf('h1', 'textDecorationLine')).toBe('underline')
      expect([await styleOf('p', 'marginTop'), await styleOf('p', 'paddingTop')]).toEqual(['7px', '2px'])
      const fonts = `document.fonts.load('900 1em "Font Awesome 7 Free"').then((fonts) => fonts.length)`
      expect(await tab.evaluate(fonts)).toBe(1)
    })
  })
})
