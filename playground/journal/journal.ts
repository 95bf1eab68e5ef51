import { join } from 'node:path'
import type { Pagewright } from 'pagewright'
import { createDatabase, type Database } from 'pagewright/database'
import { createSite, type DataProcessor, type Site } from 'pagewright/site'
import { AssetReport, listAssetFiles } from '../asset-report.ts'
import { readingTime } from './reading-time.ts'
import { seed } from './seed.ts'

export interface Journal {
  database: Database
  site: Site
}

/** The journal: records in SQLite, rendered by TypoScript. Each start begins with the same records. */
export async function createJournal(pw: Pagewright): Promise<Journal> {
  const { root } = pw.settings
  const database = createDatabase({ url: 'sqlite::memory:' })
  await database.migrate()

  const site = createSite({
    pagewright: pw,
    database,
    base: '/journal',
    setup: 'journal/typoscript/setup.typoscript',
    websiteTitle: 'Slip & Ember',
    languages: [
      { languageId: 0, locale: 'en-GB', title: 'English' },
      { languageId: 1, locale: 'de-DE', title: 'Deutsch' },
    ],
    fluid: { components: { shop: join(root, 'components') } },
    dataProcessors: { 'reading-time': readingTime, 'asset-report': assetReport(listAssetFiles(root)) },
    // Also in development, or the uncached clock would have nothing to show.
    pageCache: true,
  })
  await seed(site.dataHandler({ admin: true }))
  return { database, site }
}

/** Gives the footer what `res.locals` gives it in the shop. */
function assetReport(files: readonly string[]): DataProcessor {
  return {
    process: (cObj, _template, _conf, variables) => ({
      ...variables,
      assetReport: new AssetReport(() => cObj.page.assets, files),
    }),
  }
}
