import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { createPagewright } from 'pagewright'
import { createSite, RenderingError } from 'pagewright/site'
import { FIXTURE, withFixtureDatabase } from '../support/fixture-database.ts'
import { assetsIn, DOCUMENT } from '../support/tags.ts'

/** The response to a case's URL, with the URL forms of the recordings. */
export async function renderSiteCase(testCase, fixture, { url }) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'pagewright-')))
  try {
    cpSync(join(fixture, 'files'), root, { recursive: true })
    for (const [name, content] of Object.entries(testCase.files ?? {})) {
      const file = join(root, name.replace(/^EXT:/, ''))
      mkdirSync(dirname(file), { recursive: true })
      writeFileSync(file, content)
    }
    const { rows, now } = testCase
    return await withFixtureDatabase({ url, rows, now }, (database) => render(testCase, root, database))
  } catch (error) {
    // The runner must see whether the failure itself was one of our errors.
    throw error instanceof RenderingError ? error.cause : error
  } finally {
    rmSync(root, { recursive: true })
  }
}

async function render(testCase, root, database) {
  const { setup, constants = '', url = '/' } = testCase
  const pagewright = createPagewright({
    root,
    extensions: { my_ext: 'my_ext' },
    mode: 'production',
    minify: false,
    footerStyles: 'inline',
    // A failed element would otherwise show only as its apology.
    logger: { warn() {}, error: (message) => console.error(`${testCase.name}: ${message}`) },
  })
  const sources = { setup: { text: setup }, constants: { text: constants } }
  const site = createSite({
    ...FIXTURE.site,
    ...sources,
    pagewright,
    database,
    timeZone: 'UTC',
    legacyStdWrap: false,
  })
  const { body } = await site.render(url)
  return normalizeUrls(body, pagewright, testCase)
}

function normalizeUrls(html, pagewright, testCase) {
  let result = html
  for (const source of html.includes('/_pagewright/') ? assetSourcesIn(testCase) : []) {
    for (const type of [undefined, false])
      result = result.replaceAll(builtUrlOf(pagewright, source, type) ?? source, source)
  }
  return result
    .replace(
      /(?:(?<=localhost\/)|(?<!localhost)\/)fileadmin\/_processed_\/([^\s"'<>]+?\.\w+)\/[\w-]+\.\w+/g,
      (_, original) => `PROCESSED:${original.startsWith('_assets/') ? '' : 'fileadmin/'}${original}`,
    )
    .replace(
      /(?:(?<=PROCESSED:)|(?<=localhost\/)|(?<!localhost)\/)_assets\/(\w+)\//g,
      'EXT:$1/Resources/Public/',
    )
    .replace(/((?:EXT:|fileadmin\/)[^\s"'<>?]+\.\w+)\?\d+/g, '$1')
}

function assetSourcesIn({ setup, constants, files }) {
  const text = [setup, constants, ...Object.values(files ?? {})].join('\n')
  return new Set(text.match(/EXT:[\w/.-]+\.(?:css|js)\b/g))
}

function builtUrlOf(pagewright, source, type) {
  const page = pagewright.createPage()
  page[source.endsWith('.css') ? 'addCssFile' : 'addJsFile'](source, { tagAttributes: { type } })
  try {
    return assetsIn(page.inject(DOCUMENT)).head[0]
  } catch {
    // A case may name a file that it never includes.
    return undefined
  }
}
