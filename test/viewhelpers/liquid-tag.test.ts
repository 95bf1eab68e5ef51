import { Liquid } from 'liquidjs'
import { runWithPage } from 'pagewright'
import { registerLiquid } from 'pagewright/viewhelpers'
import { expect, it } from 'vitest'
import { createPage } from '../support/create-page.ts'

it('works inside {% liquid %}', () => {
  const liquid = new Liquid()
  registerLiquid(liquid)
  const { page } = createPage()
  runWithPage(page, () => liquid.parseAndRenderSync("{% liquid\n  asset_css '/a.css', media: 'print'\n%}"))
  expect(page.inject('')).toBe('<link rel="stylesheet" href="/a.css" media="print">')
})

it('asks for the loader', () => {
  const liquid = new Liquid()
  registerLiquid(liquid)
  const { pw, page } = createPage()
  runWithPage(page, () => liquid.parseAndRenderSync('{% asset_loader %}'))
  expect(page.render()).toBe(pw.createPage().enableLoader().render())
})
