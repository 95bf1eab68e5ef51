import assert from 'node:assert/strict'
import { createRequire } from 'node:module'
import ejs from 'ejs'
import { Eta } from 'eta'
import Handlebars from 'handlebars'
import { createFluid } from 'pagewright/fluid'
import { parseFragment, serialize } from 'parse5'
import * as templates from './fluid-templates.ts'
import { type Benchmark, type Goal, measure, printFigures } from './measure.ts'
import { temporaryProject } from './temporary-project.ts'

type Render = (variables: typeof DATA) => unknown

const pug: { compile(source: string, options: object): Render } = createRequire(import.meta.url)('pug')

const DATA = {
  cards: Array.from({ length: 200 }, (_, id) => ({
    id,
    featured: id % 3 === 0,
    url: `/articles/${id}?from=list&page=1`,
    title: `Article ${id}: salt & pepper`,
    teaser: 'A short teaser of the usual length, which says what the article is about.',
    author: id % 4 === 0 ? "Mira O'Hara" : 'Jonas Berg',
    tags: ['kitchen', `issue ${id % 12}`, '<new>'],
  })),
}

function engines(): Record<string, Render> {
  const root = temporaryProject([['components/Card/Card.html', templates.FLUID_COMPONENT]])
  const fluid = createFluid({ root, mode: 'production', components: { my: 'components' } })
  const eta = new Eta({ autoTrim: false })
  const etaTemplate = eta.compile(templates.ETA)
  return {
    Fluid: fluid.compile(templates.FLUID),
    'Fluid, a component for each card': fluid.compile(templates.FLUID_WITH_COMPONENTS),
    Eta: (variables) => eta.render(etaTemplate, variables),
    Pug: pug.compile(templates.PUG, { compileDebug: false }),
    Handlebars: Handlebars.compile(templates.HANDLEBARS),
    EJS: ejs.compile(templates.EJS, { _with: false, compileDebug: false }),
  }
}

/** The engines spell entities differently, and Pug writes no line breaks. */
function normalised(html: unknown): string {
  return serialize(parseFragment(String(html).replaceAll('\n', '')))
}

function rendering(): Goal[] {
  const all = Object.entries(engines())
  const [expected, ...others] = all.map(([, render]) => normalised(render(DATA)))
  for (const html of others) assert.equal(html, expected)

  // Counting the bytes, as a server does, makes each engine pay for joining its pieces.
  const times = measure(
    Object.fromEntries(all.map(([name, render]) => [name, () => Buffer.byteLength(render(DATA) as string)])),
  )
  printFigures('Rendering a list of 200 cards', times, 'µs')
  return ['Eta', 'Pug'].map((other) => ({
    name: `Fluid's time for 200 cards, as a share of ${other}'s`,
    measured: Number(times.Fluid) / Number(times[other]),
    atMost: 1,
  }))
}

function compiling(): Goal {
  const fluid = createFluid({ mode: 'production' })
  let edition = 0
  // New text in every part defeats our cache and V8's.
  const compile = (copies: number) => () => fluid.compile(`${edition++}${templates.FLUID}`.repeat(copies))()
  const times = measure({ '20 lists': compile(20), '200 lists': compile(200) })
  printFigures('Compiling a Fluid template', times, 'µs')
  const measured = times['200 lists'] / times['20 lists']
  return { name: 'Compile time of a template ten times as large, as a multiple', measured, atMost: 13 }
}

export const fluid: Benchmark = async () => [...rendering(), compiling()]
