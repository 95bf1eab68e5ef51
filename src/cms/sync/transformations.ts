import {
  branchOf,
  EMPTY_TREE,
  loadTypoScript,
  type TypoScriptSources,
  type TypoScriptTree,
  toPlainObject,
} from '../../languages/typoscript/index.ts'
import type { Fields } from '../data-handler/index.ts'
import {
  type ContentObjectRenderer,
  createDetachedRenderer,
  type SiteEnvironment,
  type SiteLanguage,
} from '../site/index.ts'
import { hashOf } from './hash-of.ts'
import type { AbstractRecordOperation } from './operations.ts'

/** What the TypoScript of record sync does to an operation, through stdWrap. */
export class Transformations {
  readonly settings: TypoScriptTree
  /** Joins each operation's hash, so that changed TypoScript reaches records that are sent unchanged. */
  readonly hash: string
  readonly #site: SiteEnvironment

  constructor(site: SiteEnvironment, setup: TypoScriptSources | undefined) {
    const { root, extensions, logger } = site
    this.#site = site
    this.settings = setup ? loadTypoScript({ setup, root, extensions, logger }).treeFor().setup : EMPTY_TREE
    this.hash = hashOf(toPlainObject(this.settings))
  }

  createRenderer(operation: AbstractRecordOperation): ContentObjectRenderer {
    const language = operation.getLanguage()
    return createDetachedRenderer(this.#site, language ?? (this.#site.languages[0] as SiteLanguage), {
      table: operation.getTable(),
      remoteId: operation.getRemoteId(),
      language: language?.hreflang ?? null,
      workspace: null,
      metaData: operation.getMetaData(),
      data: { ...operation.getDataForDataHandler() },
    })
  }

  /** Digits are a uid, and any other text is a remote ID. */
  async storagePid(operation: AbstractRecordOperation): Promise<number | string | undefined> {
    const persistence = branchOf(this.settings, 'persistence')
    if (persistence === undefined) return undefined
    const page = (await operation.getContentRenderer().value(persistence, 'storagePid')).trim()
    return /^\d+$/.test(page) ? Number(page) : page || undefined
  }

  /** A copy of the operation's data. Only fields that were sent are transformed; a list, item by item. */
  async apply(operation: AbstractRecordOperation): Promise<Fields> {
    const data = { ...operation.getDataForDataHandler() }
    const rules = branchOf(branchOf(this.settings, 'transformations'), operation.getTable())
    for (const [field, value] of Object.entries(data)) {
      const conf = branchOf(rules, field)
      if (conf === undefined || value === undefined) continue
      const transform = (item: unknown): Promise<string> =>
        operation.getContentRenderer().stdWrap(textOf(item), conf)
      const items: string[] = []
      for (const item of [value].flat()) items.push(await transform(item))
      data[field] = Array.isArray(value) ? items : items[0]
    }
    return data
  }
}

function textOf(value: unknown): string {
  if (typeof value === 'boolean') return value ? '1' : '0'
  if (value instanceof Date) return value.toISOString()
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value ?? '')
}
