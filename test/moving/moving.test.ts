import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import express from 'express'
import { pagewright } from 'pagewright/express'
import { expect, it, onTestFinished } from 'vitest'
import { describeInBrowser, openTab } from '../support/browser.ts'
import { createProject, writeFiles } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { SLOW } from '../support/slow.ts'
import { INSTALLED } from '../support/vite.ts'
import { EJS_CAMPS, HANDLEBARS_TODO, PUG_SHOP } from './apps.ts'

/** The steps of docs/guides/move-an-app.md. `moved` counts the tags that have become calls. */
function stepsOf({ tags }) {
  const names = Object.keys(tags)
  const moved = names.length
  return [
    { name: 'the middleware', options: {}, moved: 0 },
    { name: 'the markers', options: {}, moved: 0, hasMarkers: true },
    ...names.map((name, index) => ({ name, options: {}, moved: index + 1, hasMarkers: true })),
    { name: 'no markers', options: {}, moved },
    { name: 'bundle', options: { mode: 'production', bundle: true }, moved },
  ]
}

function start(sample, root, { options, moved, hasMarkers }, warnings) {
  const tags = Object.entries(sample.tags).map(([name, forms], index) => [name, forms[Number(index < moved)]])
  const markers = ['css', 'scripts'].map((name) => [name, hasMarkers ? sample.marker(name) : ''])
  writeFiles(root, sample.views(Object.fromEntries([...tags, ...markers])))

  const app = express().set('views', join(root, 'views'))
  sample.early?.(app)
  if (options !== undefined) {
    const logger = { warn: (text) => warnings.push(text), error: (text) => warnings.push(text) }
    const middleware = pagewright({ root, mode: 'development', logger, ...options })
    onTestFinished(() => middleware.close())
    app.use(middleware)
  }
  app.use(express.static(join(root, 'public'))).use('/vendor', express.static(INSTALLED))
  sample.setUp(app, root, options !== undefined)
  return serve(app.get('/', (_, res) => res.render('home')))
}

/** Runs in the browser. A file's URL changes when it moves, so only its presence counts. */
function computeStyles() {
  for (const animation of document.getAnimations()) animation.finish()
  const lines = [...document.querySelectorAll('html, body, body *:not(script, link, style)')].flatMap(
    (element, index) =>
      ['', '::before'].flatMap((pseudo) => {
        const style = getComputedStyle(element, pseudo)
        if (pseudo && style.content === 'none') return []
        return [...style]
          .filter((name) => !name.startsWith('--'))
          .map((name) => `${index} ${element.localName}${pseudo} ${name}: ${style.getPropertyValue(name)}`)
          .map((line) => line.replace(/url\(".*?"\)/g, 'url()'))
      }),
  )
  // One text leaves the browser far faster than a list.
  return lines.join('\n')
}

async function visit(sample, root, step) {
  const warnings = []
  const { tab, problems } = await openTab({ reducedMotion: 'reduce' })
  await tab.goto(await start(sample, root, step, warnings))
  await tab.evaluate(() => document.fonts.ready)
  const seen = await sample.use(tab)
  const styles = (await tab.evaluate(computeStyles)).split('\n')
  const byHand = await tab
    .locator(':is(link[href], script[src]):not([href*=_pagewright], [src*=_pagewright])')
    .count()
  await tab.context().close()
  return { seen, styles, byHand, problems: [...problems, ...warnings] }
}

describeInBrowser('an app that moves over as the guide says', SLOW, () => {
  it.each([PUG_SHOP, EJS_CAMPS, HANDLEBARS_TODO])(
    'looks and works the same after each step: $name',
    { timeout: 180_000 },
    async (sample) => {
      const root = createProject(sample.files)
      symlinkSync(INSTALLED, join(root, 'node_modules'), 'junction')
      const before = await visit(sample, root, { moved: 0 })
      expect([before.seen, before.problems]).toEqual([sample.sees, []])

      let byHand = before.byHand
      for (const step of stepsOf(sample)) {
        const after = await visit(sample, root, step)
        const changed = after.styles.filter((line, index) => line !== before.styles[index]).slice(0, 5)
        expect([after.seen, after.problems, changed], step.name).toEqual([sample.sees, [], []])
        expect(after.styles.length, step.name).toBe(before.styles.length)
        byHand = after.byHand
      }
      expect([before.byHand > 5, byHand]).toEqual([true, 0])
    },
  )
})
