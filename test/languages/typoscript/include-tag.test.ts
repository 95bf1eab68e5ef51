import { loadTypoScript } from 'pagewright/typoscript'
import { expect, it } from 'vitest'
import { createProject } from '../../support/project.ts'

const adding = (name) => `order := addToList(${name})`
const FILES = {
  'parts/b.ts': adding('b'),
  'parts/a.txt': adding('a'),
  'parts/a/deep.ts': adding('deep'),
  'parts/secret.php': adding('secret'),
}

function load(attributes, variables = {}) {
  const warnings = []
  const logger = { warn: (text) => warnings.push(text), error() {} }
  const setup = { text: `<INCLUDE_TYPOSCRIPT: ${attributes}>` }
  const { order } = loadTypoScript({ root: createProject(FILES), setup, logger }).treeFor({ variables }).setup
  return { order, warnings }
}

it.each([
  ['source="FILE:parts/a.txt"', 'a'],
  ['source="DIR: parts"', 'a,b,deep'],
  ['source="DIR:parts" extensions="ts, php"', 'b,deep'],
])('includes %s', (attributes, order) => {
  expect(load(attributes)).toEqual({ order, warnings: [] })
})

it('includes under a condition', () => {
  const attributes = String.raw`source="FILE:parts/b.ts" condition="[city == \"Ulm\"]"`
  expect([load(attributes, { city: 'Ulm' }).order, load(attributes, { city: 'Kiel' }).order]).toEqual([
    'b',
    undefined,
  ])
})

it.each(['source="FILE:parts/secret.php"', 'source="FILE:../other.ts"', ''])(
  'warns of <INCLUDE_TYPOSCRIPT: %s>',
  (attributes) => {
    expect(load(attributes)).toEqual({ order: undefined, warnings: [expect.stringContaining('setup:1: ')] })
  },
)
