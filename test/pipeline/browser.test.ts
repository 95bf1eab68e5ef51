/** @module-tag slow */

import { describe, expect, it } from 'vitest'
import { describeInBrowser, openTab } from '../support/browser.ts'
import { serve } from '../support/serve.ts'
import { createPipeline, manifest } from './create-pipeline.ts'

/** Opens a page with the entries, and gives what they pushed to `log` once there are `count` items. */
async function run(mode, files, entries, count) {
  const { link, handle } = createPipeline(files, { mode, integrity: true })
  const tags = entries.map(link).map(({ url, module, integrity }) => {
    return `<script src="${url}" integrity="${integrity}" ${module ? 'type="module"' : ''}></script>`
  })
  const origin = await serve((req, res) => {
    if (req.url !== '/') return handle(req, res)
    res.setHeader('Content-Type', 'text/html')
    res.end(`<!doctype html><script>var log = []</script>${tags.join('')}`)
  })
  const { tab, problems } = await openTab()
  await tab.goto(origin)
  expect(problems).toEqual([])
  await tab.waitForFunction(`log.length >= ${count}`)
  return tab.evaluate('log')
}

describeInBrowser('built scripts in a browser', () => {
  describe.each(['production', 'development'])('in %s', (mode) => {
    it('runs a shared library, an imported entry and a cycle once', async () => {
      const files = {
        'a.ts': 'import { next } from "counter"; import "./b.js"; log.push("a" + next())',
        'b.js': 'import { next } from "counter"; import "./c.js"; log.push("b" + next())',
        'c.js': 'import "./b.js"; log.push("c")',
        'node_modules/counter/index.js': 'let n = 0; log.push("counter"); export const next = () => ++n',
      }
      expect(await run(mode, files, ['a.ts', 'b.js'], 4)).toEqual(['counter', 'c', 'b1', 'a2'])
    })

    it('keeps two files with the same name and text apart', async () => {
      const files = {
        'a.js': 'import x from "./x/state.js"; import y from "./y/state.js"; log.push(x === y)',
        'x/state.js': 'export default {}',
        'y/state.js': 'export default {}',
      }
      expect(await run(mode, files, ['a.js'], 1)).toEqual([false])
    })

    it('keeps the globals of classic scripts, TypeScript and UMD included', async () => {
      const files = {
        'a.ts': 'var first: number = 1; const second = 2; function third(): number { return 3 }',
        'umd.js':
          '(function (root) { typeof exports === "object" ? (exports.x = 0) : (root.Umd = 4) })(this)',
        'b.js': 'log.push(window.first, second, third(), Umd)',
      }
      expect(await run(mode, files, ['a.ts', 'umd.js', 'b.js'], 4)).toEqual([1, 2, 3, 4])
    })

    it('imports CommonJS in every way, and runs it once', async () => {
      const files = {
        'a.js': `log.push(greet(), env, all.cycle, compiled, named, again)
          import greet, { env } from "old"; import * as all from "old"
          import compiled, { named } from "compiled"; import { again } from "./b.js"
          import("old").then((old) => log.push(old.default === greet))`,
        'b.js': 'export { env as again } from "old"',
        'node_modules/old/package.json': manifest({ browser: { fs: false } }),
        'node_modules/old/index.js': `log.push("old"); require("fs")
          try { require("optional") } catch (error) { log.push(error.code) }
          module.exports = () => require("./data.json").text + require("./esm.mjs").mark
          module.exports.early = "cycle"
          module.exports.cycle = require("./back")
          if (process.env.NODE_ENV === "test") require("./absent")
          module.exports.env = process.env.NODE_ENV`,
        'node_modules/old/back.js': 'module.exports = require("./").early',
        'node_modules/old/data.json': '{ "text": "hello" }',
        'node_modules/old/esm.mjs': 'export const mark = "!"',
        'node_modules/compiled/index.js': 'exports.__esModule = true; exports.default = 1; exports.named = 2',
      }
      const expected = ['old', 'MODULE_NOT_FOUND', 'hello!', mode, 'cycle', 1, 2, mode, true]
      expect(await run(mode, files, ['a.js', 'b.js'], 9)).toEqual(expected)
    })

    it('loads JSON, images, lazy modules and workers', async () => {
      const files = {
        'a.js': `import data from "./data.json" with { type: "json" }; import logo from "./logo.svg"
          const text = async (url) => (await fetch(url)).text()
          log.push(data.n, await text(logo), await text(new URL("./note.txt", import.meta.url)))
          log.push((await import("./lazy")).default)
          new Worker(new URL("./worker.ts", import.meta.url)).onmessage = (event) => log.push(event.data)`,
        'data.json': '{ "n": 1 }',
        'logo.svg': '<svg/>',
        'note.txt': 'note',
        'lazy.ts': 'export default "lazy" as string',
        'worker.ts': 'postMessage("worker" as string)',
      }
      expect(await run(mode, files, ['a.js'], 5)).toEqual([1, '<svg/>', 'note', 'lazy', 'worker'])
    })
  })
})
