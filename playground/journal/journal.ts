import { join } from 'node:path'
import type { Pagewright } from 'pagewright'
import { createDatabase, type Database } from 'pagewright/database'
import { createSite, type DataProcessor, type Site } from 'pagewright/site'
import { createRecordSync, type RecordSync } from 'pagewright/sync'
import { AssetReport, listAssetFiles } from '../asset-report.ts'
import { readingTime } from './reading-time.ts'
import { seed } from './seed.ts'

export interface Journal {
  database: Database
  site: Site
  sync: RecordSync
}

/** The journal: records in SQLite, rendered as config/sites/journal says. Each start begins with the same records. */
export async function createJournal(pw: Pagewright): Promise<Journal> {
  const { root } = pw.settings
  const database = createDatabase({ url: 'sqlite::memory:' })
  await database.migrate()

  const site = createSite({
    pagewright: pw,
    database,
    fluid: { components: { shop: join(root, 'components') } },
    dataProcessors: { 'reading-time': readingTime, 'asset-report': assetReport(listAssetFiles(root)) },
    // Also in development, or the uncached clock would have nothing to show.
    pageCache: true,
  })
  // No files: they would outlive the records, which are in memory.
  const sync = createRecordSync({ database, site, storage: false })
  await seed(site.dataHandler({ admin: true }), sync)
  return { database, site, sync }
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
