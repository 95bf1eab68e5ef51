import { existsSync } from 'node:fs'
import { join, posix } from 'node:path'
import { transformSync } from 'esbuild'
import { describe, expect, it } from 'vitest'
import { createPagewright } from '../../src/index.ts'
import { sourceFiles } from '../support/source-files.ts'
import { thrownBy } from '../support/thrown-by.ts'
import { blocksOf, INDEX, manual, pages, proseOf, read, repository } from './markdown.ts'

const { exports, scripts } = JSON.parse(read('package.json'))

const linksOf = (page) =>
  [
    ...proseOf(page)
      .replace(/`[^`\n]*`/g, '')
      .matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g),
  ].map(([, path, anchor]) => ({ file: path ? posix.join(posix.dirname(page), path) : page, anchor }))

/** The ids that GitHub gives to headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )

const isBroken = ({ file, anchor }) =>
  !existsSync(join(repository, file)) || (anchor !== undefined && !anchorsOf(file).includes(anchor))

const IMPORT = /(?:import|const) \{([^}]*)\} (?:from |= require\()'pagewright([^']*)'/g

async function missingImports(code) {
  const missing = []
  for (const [, names, subpath] of code.matchAll(IMPORT)) {
    const entry = exports[`.${subpath}`].default.replace('./dist', 'src').replace(/js$/, 'ts')
    const values = await import(join(repository, entry))
    for (const written of names.match(/(?:type )?\w+(?: as \w+)?/g)) {
      const [, isType, name] = /(type )?(\w+)/.exec(written)
      const exists = isType ? new RegExp(`\\b${name}\\b`).test(read(entry)) : name in values
      if (!exists) missing.push(`${name} from pagewright${subpath}`)
    }
  }
  return missing
}

describe.each(pages)('%s', (page) => {
  it('links only to files and headings that exist', () => {
    expect(linksOf(page).filter(isBroken)).toEqual([])
  })

  it('names only npm scripts that exist', () => {
    const named = [...read(page).matchAll(/npm run (?:-s )?([\w:-]+)/g)].map(([, name]) => name)
    expect(named.filter((name) => !(name in scripts))).toEqual([])
  })

  const samples = blocksOf(page).filter(({ language }) => /^[jt]sx?$/.test(language))
  it.each(samples)('has a sample %# that parses and imports what exists', async ({ language, code }) => {
    transformSync(code, { loader: language })
    expect(await missingImports(code)).toEqual([])
  })
})

it('notices an import that does not exist', async () => {
  expect(await missingImports("import { escapeHtml, nope, type Nope } from 'pagewright'")).toEqual([
    'nope from pagewright',
    'Nope from pagewright',
  ])
})

it('lists every page in the index, to which the README links', () => {
  const linkedFrom = (page) => linksOf(page).map(({ file }) => file)
  const listed = linkedFrom(INDEX)
  expect(manual.filter((page) => !listed.includes(page))).toEqual([])
  expect(linkedFrom('README.md')).toContain(INDEX)
})

it('lists exactly the options that exist', () => {
  const listed = [...read('docs/reference/options.md').matchAll(/^\| `(\w+)`/gm)].map(([, name]) => name)
  const { known } = thrownBy(() => createPagewright({ unknown: true })).details
  expect(listed.toSorted()).toEqual(known.toSorted())
})

it('lists every error class', () => {
  const classes = sourceFiles.flatMap(
    ({ text }) => text.match(/(?<=class )\w+(?= extends \w*Error\b)/g) ?? [],
  )
  const page = read('docs/reference/errors.md')
  expect(classes).toContain('SyncError')
  expect(classes.filter((name) => !page.includes(`\`${name}\``))).toEqual([])
})
