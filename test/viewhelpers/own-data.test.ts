import ejs from 'ejs'
import { Eta } from 'eta'
import { createPagewright } from 'pagewright'
import { asset, registerEjs, registerEta, registerPug } from 'pagewright/viewhelpers'
import pug from 'pug'
import { describe, expect, it } from 'vitest'
import { createProject } from '../support/project.ts'
import { assetsIn, DOCUMENT } from '../support/tags.ts'

const eta = new Eta()
const etaWith = new Eta({ useWith: true })
const pugOptions = { filename: 'gallery.pug' }
registerEjs(ejs)
registerEta(eta)
registerEta(etaWith)
registerPug(pugOptions)

describe("an app's own data named asset keeps its methods", () => {
  const photo = { url: () => '/photo.jpg' }
  it.each([
    ['a var in EJS', () => ejs.render('<% var asset = photo %><%= asset.url() %>', { photo })],
    ['a var in Eta', () => eta.renderString('<% var asset = it.photo %><%= asset.url() %>', { photo })],
    ["Eta's data", () => eta.renderString('<%= it.asset.url() %>', { asset: photo })],
    ["Eta's data with useWith", () => etaWith.renderString('<%= asset.url() %>', { asset: photo })],
    [
      'a loop in Pug',
      () => pug.render('each asset in all\n  = asset.url()', { ...pugOptions, all: [photo] }),
    ],
  ])('as %s', (_, render) => {
    expect(render()).toBe('/photo.jpg')
  })
})

it.each([[['--help']], [null]])(
  'gives EJS the helpers beside data named arguments that is %j',
  async (value) => {
    const html = await createPagewright({ root: createProject({}) }).renderDocument(() =>
      ejs.render(`<% asset.css('/a.css') %>${DOCUMENT}`, { asset, arguments: value }),
    )
    expect(assetsIn(html).head).toEqual(['/a.css'])
  },
)
