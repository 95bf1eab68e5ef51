import { randomUUID } from 'node:crypto'
import { isObject } from '../../base/configuration/index.ts'
import type { Fields } from '../data-handler/index.ts'
import type { SiteLanguage } from '../site/index.ts'
import { isRemoteId, REMOTE_ID_RULE, splitLanguage, withLanguage } from './remote-id.ts'
import { SyncError } from './sync-error.ts'

/**
 * Names one record, in one language, from its creation to its deletion.
 *
 * @example
 * new RecordInstanceIdentifier('tt_content', 'intro', 'de')
 */
export class RecordInstanceIdentifier {
  readonly #table: string
  readonly #remoteId: string
  readonly #languageName: string | number | undefined
  #language: SiteLanguage | null = null
  #uid = 0
  #placeholder: string | undefined

  /** `language` is a hreflang, a locale, its first part, or a `languageId`. */
  constructor(table: string, remoteId: string, language?: string | number) {
    if (!isRemoteId(remoteId)) {
      throw new SyncError(4200, REMOTE_ID_RULE, {
        table,
        remoteId: String(remoteId).slice(0, 60),
        reason: 'invalid',
      })
    }
    const { plain, languageId } = splitLanguage(remoteId)
    this.#table = table
    this.#remoteId = plain
    this.#languageName = languageId ?? (language === '' ? undefined : language)
  }

  getTable(): string {
    return this.#table
  }

  getRemoteId(): string {
    return this.#remoteId
  }

  /** The ID in the mapping. Once the operation runs, a translation's ends in `|||l` and its `languageId`. */
  getRemoteIdWithAspects(): string {
    return withLanguage(this.#remoteId, this.#language?.languageId ?? 0)
  }

  /** The language as it was given. */
  getLanguageName(): string | number | undefined {
    return this.#languageName
  }

  /** The language that was named, once the operation runs. */
  getLanguage(): SiteLanguage | null {
    return this.#language
  }

  /** @internal */
  resolveLanguage(languages: readonly SiteLanguage[]): void {
    if (this.#languageName === undefined) return
    const name = String(this.#languageName).toLowerCase().replaceAll('_', '-')
    const language =
      languages.find(({ languageId, hreflang, locale }) =>
        [String(languageId), hreflang.toLowerCase(), locale.toLowerCase()].includes(name),
      ) ?? languages.find(({ locale }) => locale.startsWith(`${name}-`))
    if (language === undefined) {
      const known = languages.map(({ hreflang }) => hreflang).join(', ')
      throw new SyncError(4201, `There is no language "${this.#languageName}". Use one of: ${known}.`, {
        table: this.#table,
        remoteId: this.#remoteId,
        reason: 'unknown',
      })
    }
    this.#language = language
  }

  /** 0 until the record is known. */
  getUid(): number {
    return this.#uid
  }

  setUid(uid: number): void {
    this.#uid = uid
  }

  /** The NEW id under which DataHandler creates the record. */
  getUidPlaceholder(): string {
    this.#placeholder ??= `NEW${randomUUID().replaceAll('-', '')}`
    return this.#placeholder
  }
}

/**
 * The fields that a record should have.
 *
 * @example
 * new RecordRepresentation({ pid: 'home', header: 'Hello' }, new RecordInstanceIdentifier('tt_content', 'intro'))
 */
export class RecordRepresentation {
  readonly #data: Fields
  readonly #identifier: RecordInstanceIdentifier

  constructor(data: Readonly<Fields>, identifier: RecordInstanceIdentifier) {
    if (!isObject(data)) {
      throw new SyncError(4202, 'The data of a record is an object of fields, such as { "title": "Shop" }.', {
        table: identifier.getTable(),
        remoteId: identifier.getRemoteId(),
        reason: 'invalid',
      })
    }
    this.#data = { ...data }
    this.#identifier = identifier
  }

  getData(): Fields {
    return { ...this.#data }
  }

  getRecordInstanceIdentifier(): RecordInstanceIdentifier {
    return this.#identifier
  }
}
