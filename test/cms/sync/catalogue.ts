import fc from 'fast-check'

export const LANGUAGES = [
  { languageId: 0, locale: 'en-US' },
  { languageId: 1, locale: 'de-DE' },
]

/** `size` records: a page tree, a category tree, content that refers forwards and backwards, and translations. */
export function createCatalogue(size) {
  const few = size / 25
  const many = size - 3 * few - size / 10
  const list = (length, make) => Array.from({ length }, (_, index) => make(index))
  const entry = (table, remoteId, data, language = undefined) => ({ table, remoteId, data, language })
  return [
    ...list(few, (i) => entry('pages', `p${i}`, { title: `p${i}`, pid: i ? `p${i >> 1}` : 0 })),
    ...list(few, (i) => entry('pages', `p${i}`, { title: `p${i} de` }, 'de')),
    ...list(few, (i) => entry('sys_category', `k${i}`, { title: `k${i}`, parent: i ? `k${i >> 1}` : [] })),
    ...list(many, (i) =>
      entry('tt_content', `c${i}`, {
        header: `c${i}`,
        pid: `p${i % few}`,
        sorting: i,
        categories: i % 5 === 0 ? [`k${(i + 1) % few}`, `k${i % few}`] : [],
        records: i % 7 === 0 ? [`c${(i + 7) % many}`, `c${(i + many - 7) % many}`] : [],
      }),
    ),
    ...list(size / 10, (i) => entry('tt_content', `c${i}`, { header: `c${i} de` }, 'de')),
  ]
}

export function shuffled(entries, seed) {
  const keys = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: entries.length })
  return entries
    .map((entry, index) => [keys[index], entry])
    .sort(([a], [b]) => a - b)
    .map(([, entry]) => entry)
}

/** What `readCatalogue` must find, worked out from the entries alone. */
export function expectedOf(catalogue) {
  const originals = new Map(
    catalogue.filter(({ language }) => !language).map((entry) => [entry.remoteId, entry.data]),
  )
  return catalogue
    .map(({ table, remoteId, data, language }) => {
      const { pid, sorting } = originals.get(remoteId)
      const related = [data.parent ?? data.records ?? []].flat()
      const position = table === 'tt_content' ? sorting : ''
      return [
        data.title ?? data.header,
        pid || '',
        position,
        language ? `1:${remoteId}` : '0:',
        related,
        data.categories ?? [],
      ].join('|')
    })
    .sort()
}

/** A line for each record in the database, with labels in place of uids. */
export async function readCatalogue(database) {
  const connection = database.getConnectionForTable('pages')
  const all = async (sql) => (await connection.executeQuery(sql)).fetchAllAssociative()
  const rows = {}
  const labels = {}
  for (const table of ['pages', 'sys_category', 'tt_content']) {
    rows[table] = await all(`SELECT * FROM ${table} WHERE deleted = 0`)
    labels[table] = new Map(rows[table].map((row) => [row.uid, row.title ?? row.header]))
  }
  const links = await all('SELECT * FROM sys_category_record_mm ORDER BY sorting_foreign')
  const describe = (table, row) => {
    const label = (uid) => labels[table].get(Number(uid)) ?? ''
    const own = links.filter((link) => link.uid_foreign === row.uid && link.tablenames === table)
    return [
      label(row.uid),
      labels.pages.get(row.pid) ?? '',
      table === 'tt_content' ? row.sorting : '',
      `${row.sys_language_uid}:${label(row.l10n_parent ?? row.l18n_parent)}`,
      String(row.parent ?? row.records ?? '')
        .split(',')
        .map(label),
      own.map((link) => labels.sys_category.get(link.uid_local)),
    ].join('|')
  }
  return Object.keys(rows)
    .flatMap((table) => rows[table].map((row) => describe(table, row)))
    .sort()
}
