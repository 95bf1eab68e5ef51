import type { SyncMethod } from 'pagewright/sync'

export const LANGUAGES = [
  { languageId: 0, locale: 'en-US' },
  { languageId: 1, locale: 'de-DE' },
]

export type Entry = readonly [table: string, remoteId: string, fields: Record<string, unknown>]

/** One request. */
export interface Batch {
  readonly method: SyncMethod
  readonly data: Record<string, Record<string, unknown>>
}

/** Gives integers below its argument, the same for the same seed. */
function randomOf(seed: number): (below: number) => number {
  let state = seed
  return (below) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0
    return Math.floor((state / 2 ** 32) * below)
  }
}

function list<Item>(length: number, make: (index: number) => Item): Item[] {
  return Array.from({ length }, (_, index) => make(index))
}

/** Trees of pages and categories, content with links and relations, and translations. Each comes after what it needs. */
export function catalogue(size: number, root = 0): Entry[] {
  const few = size / 25
  const many = size - 3 * few - size / 10
  return [
    ...list<Entry>(few, (i) => ['pages', `p${i}`, { title: `Page ${i % 50}`, pid: i ? `p${i >> 1}` : root }]),
    ...list<Entry>(few, (i) => ['pages', `p${i}|||l1`, { title: `Seite ${i}` }]),
    ...list<Entry>(few, (i) => ['sys_category', `k${i}`, { title: `k${i}`, parent: i ? `k${i >> 1}` : [] }]),
    ...list<Entry>(many, (i) => [
      'tt_content',
      `c${i}`,
      {
        pid: `p${i % few}`,
        header: `Text ${i}`,
        bodytext: `<p>${'Lorem ipsum. '.repeat(20)}<a href="t3://page?uid=${1 + (i % few)}">More</a></p>`,
        categories: list(i % 3, (step) => `k${(i + step) % few}`),
        records: i % 7 === 6 ? [`c${i - 6}`] : [],
      },
    ]),
    ...list<Entry>(size / 10, (i) => ['tt_content', `c${i}|||l1`, { header: `Inhalt ${i}` }]),
  ]
}

export function shuffled(entries: readonly Entry[], seed: number): Entry[] {
  const random = randomOf(seed)
  const keyed = entries.map((entry) => ({ entry, key: random(2 ** 30) }))
  return keyed.sort((a, b) => a.key - b.key).map(({ entry }) => entry)
}

export function inBatchesOf(size: number, entries: readonly Entry[], method: SyncMethod = 'PATCH'): Batch[] {
  return list(Math.ceil(entries.length / size), (index) => {
    const data: Batch['data'] = {}
    for (const [table, remoteId, fields] of entries.slice(index * size, (index + 1) * size)) {
      data[table] = Object.assign(data[table] ?? {}, { [remoteId]: fields })
    }
    return { method, data }
  })
}

/** Batches over a small catalogue that create, change, move and delete in any order. A few records are invalid. */
export function turmoil(batches: number, seed: number): Batch[] {
  const random = randomOf(seed)
  const entries = catalogue(100)
  const changed = ([table, remoteId, fields]: Entry): Entry => {
    const changes = [
      { hidden: random(2) },
      { sorting: random(2000) - 1000 },
      table === 'tt_content' ? { pid: `p${random(4)}`, records: [`c${random(70)}`, `c${random(70)}`] } : {},
      table === 'sys_category' ? {} : { categories: list(random(3), () => `k${random(4)}`) },
    ]
    return [table, remoteId, { ...fields, ...(random(90) === 0 ? { hidden: 'never' } : changes[random(6)]) }]
  }
  return list(batches, () => {
    const some = shuffled(entries, random(2 ** 30))
    return random(4) === 0
      ? inBatchesOf(6, some.slice(0, 6), 'DELETE')
      : inBatchesOf(30, some.slice(0, 30).map(changed))
  }).flat()
}
