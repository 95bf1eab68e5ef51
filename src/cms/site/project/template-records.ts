import { hash } from 'node:crypto'
import { commaList, toText } from '../../../languages/php/index.ts'
import type { Row } from '../contract/index.ts'
import { obtainForVisit, type Visit } from '../request/index.ts'

/** A `sys_template` record, with those that it is based on. */
export interface TemplateRecord {
  readonly uid: number
  readonly pid: number
  readonly setup: string
  readonly constants: string
  readonly clears: { readonly setup: boolean; readonly constants: boolean }
  readonly staticFolders: readonly string[]
  readonly basedOn: readonly TemplateRecord[]
  readonly includesStaticLast: boolean
}

/** With a digest of all that it says. */
type DigestedRecord = TemplateRecord & { readonly digest: string }

const TABLE = 'sys_template'
/** The bits of `clear`. */
const CLEARS_CONSTANTS = 1
const CLEARS_SETUP = 2

/** The visible records on the request's rootline, from the root down. */
export async function templateRecordsOf(visit: Visit): Promise<DigestedRecord[]> {
  if (!visit.site.database.schema.tables.has(TABLE)) return []
  // Projects with databases of their own may share a cache.
  const key = `pagewright-site:templates:${visit.site.root}`
  const all = await (visit.usesCache ? obtainForVisit(visit, key, () => readAll(visit)) : readAll(visit))
  return visit.rootlineUids.flatMap((uid) => all.filter(({ pid }) => pid === uid))
}

/** A project has few of them. They count on a hidden page too, since its subpages may be visible. */
async function readAll({ records }: Visit): Promise<DigestedRecord[]> {
  const rows = await records.find(
    TABLE,
    (query) => query.orderBy('root', 'DESC').addOrderBy('sorting').addOrderBy('uid'),
    {
      anyPage: true,
    },
  )
  return rows.map((row) => {
    const record = recordOf(row, rows, [])
    return { ...record, digest: hash('sha256', JSON.stringify(record), 'base64url') }
  })
}

/** `rows` are all visible ones, and `chain` those that are based on this one. */
export function recordOf(row: Row, rows: readonly Row[], chain: readonly Row[]): TemplateRecord {
  const bases = commaList(toText(row.basedOn)).flatMap<Row>(
    (uid) => rows.find((other) => other.uid === Number(uid)) ?? [],
  )
  const clear = Number(row.clear)
  return {
    uid: Number(row.uid),
    pid: Number(row.pid),
    setup: toText(row.config),
    constants: toText(row.constants),
    clears: { setup: (clear & CLEARS_SETUP) !== 0, constants: (clear & CLEARS_CONSTANTS) !== 0 },
    staticFolders: commaList(toText(row.include_static_file)),
    basedOn: bases
      .filter((base) => !chain.includes(base) && base !== row)
      .map((base) => recordOf(base, rows, [...chain, row])),
    includesStaticLast: Boolean(row.includeStaticAfterBasedOn),
  }
}
