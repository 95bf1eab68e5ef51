import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { PagewrightError } from 'pagewright'
import { createDatabase } from 'pagewright/database'
import { createSite, RenderingError } from 'pagewright/site'
import { PROJECT_FIXTURE, withFixtureDatabase } from '../support/fixture-database.ts'
import { comparable, normalize } from './normalize-page.ts'

const KEYS = ['name', 'files', 'records', 'database', 'defaultContent', 'env', 'url', 'expected']
const EXTENSIONS = { my_ext: 'my_ext', base_ext: 'base_ext' }

/** What a project answers, in the keys of `expected`. A value that differs only as the notes allow is given as expected. */
export async function renderProjectCase(testCase, fixture, { url }) {
  const unknown = Object.keys(testCase).find((key) => !KEYS.includes(key))
  if (unknown) throw new Error(`The runner does not know the key "${unknown}".`)
  const home = join(fixture, '../fixture-sites')
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'pagewright-')))
  const env = { TYPO3_CONTEXT: 'Production', ...testCase.env }
  const outerEnv = Object.keys(env).map((name) => [name, process.env[name]])
  Object.assign(process.env, env)
  try {
    layOut(testCase, home, root)
    const render = (database) => respond(testCase, root, database)
    if (testCase.database) return await withCopyOf(join(home, testCase.database), root, render)
    const { records, now } = PROJECT_FIXTURE
    return await withFixtureDatabase({ url, base: records, rows: testCase.records, now }, render)
  } finally {
    for (const [name, value] of outerEnv) {
      if (value === undefined) delete process.env[name]
      else process.env[name] = value
    }
    rmSync(root, { recursive: true })
  }
}

function layOut(testCase, home, root) {
  cpSync(join(home, 'fileadmin'), join(root, 'fileadmin'), { recursive: true })
  for (const folder of Object.values(EXTENSIONS)) mkdirSync(join(root, folder))
  for (const [name, text] of Object.entries({ ...PROJECT_FIXTURE.files, ...testCase.files })) {
    if (text === null) continue
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), text)
  }
}

async function withCopyOf(file, root, work) {
  writeFileSync(join(root, 'copy.sqlite'), readFileSync(file))
  const database = createDatabase({
    url: `sqlite:${join(root, 'copy.sqlite')}`,
    now: () => PROJECT_FIXTURE.now,
  })
  try {
    return await work(database)
  } finally {
    await database.close()
  }
}

async function respond(testCase, root, database) {
  const { expected, defaultContent } = testCase
  const failures = []
  let site
  try {
    const logger = { warn() {}, error: (message) => failures.push(message) }
    const shared = { root, extensions: EXTENSIONS, mode: 'production', logger }
    const { timeZone, features } = PROJECT_FIXTURE
    const pagewright = { ...shared, minify: false, footerStyles: 'inline' }
    site = createSite({ pagewright, database, timeZone, features, defaultContent, legacyStdWrap: false })
    const url = new URL(testCase.url, 'http://localhost')
    const first = describe(await site.render(url), expected)
    // A failed element shows as an apology, where the recording has an error page.
    if (failures.length > 0)
      return expected.status === 500 && !failures.some(hasStack) ? { status: 500 } : { ...first, failures }
    const cached = describe(await site.render(url), expected)
    return isDeepStrictEqual(first, cached) ? first : { first, cached }
  } catch (error) {
    const cause = error instanceof RenderingError ? error.cause : error
    if (expected.status === 500 && cause instanceof PagewrightError) return { status: 500 }
    throw cause
  } finally {
    await site?.close()
  }
}

/** Only an error that is not one of ours is logged with its stack. */
const hasStack = (message) => /\n\s+at /.test(message)

function describe({ status, headers, body }, expected) {
  const contentType = headers.get('content-type')?.split(';')[0]
  const isPlain = contentType === 'text/plain'
  const text = isPlain ? body : normalize(body)
  const readers = {
    status: () => status,
    part: () => /<!--begin-->(.*)<!--end-->/s.exec(text)?.[1].trim(),
    body: () => text,
    contentType: () => contentType,
    location: () => headers.get('location') && normalize(headers.get('location')),
    headers: () => Object.fromEntries(Object.keys(expected.headers).map((name) => [name, headers.get(name)])),
    htmlTag: () => /<html\b[^>]*>/.exec(text)?.[0],
    head: () => headTagsOf(text),
  }
  const entries = Object.entries(expected).map(([key, recorded]) => {
    if (!Object.hasOwn(readers, key)) throw new Error(`The runner does not know the key "expected.${key}".`)
    const value = readers[key]()
    const isMarkup = !isPlain && value !== undefined && ['part', 'body', 'htmlTag', 'head'].includes(key)
    return [key, isMarkup && isDeepStrictEqual(comparable(value), comparable(recorded)) ? recorded : value]
  })
  return Object.fromEntries(entries)
}

function headTagsOf(html) {
  const head = /<head\b.*?<\/head>/s.exec(html)?.[0] ?? ''
  const tags = head.match(/<title>.*?<\/title>|<(?:meta|link)\b(?:"[^"]*"|[^">])*>/gs) ?? []
  return tags.filter((tag) => !/^<meta (?:charset|name="generator")/.test(tag))
}
