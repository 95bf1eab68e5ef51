import { expect, it } from 'vitest'
import { rawRequest } from '../../support/express-app.ts'
import { createViteProject } from '../../support/vite.ts'
import { createDevApp, listen, view } from './dev-app.ts'

it('warns of classic scripts that clash, but not of one that Vite makes a module', async () => {
  const root = createViteProject(8, {
    'views/home.ejs': view(`asset.script('a.ts'); asset.script('b.ts'); asset.script('c.tsx')`),
    'a.ts': 'const button: number = 1',
    'b.ts': 'const button: number = 2',
    'c.tsx': 'const button: number = 3',
  })
  const { app, warnings } = createDevApp(root)
  await rawRequest(`${(await listen(app)).origin}/home`)
  expect(warnings).toEqual([expect.stringContaining('a.ts:1 and b.ts:1 both declare "button"')])
})
