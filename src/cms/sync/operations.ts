import { rejectUnknownOptions, UsageError } from '../../base/errors/index.ts'
import type { TypoScriptTree } from '../../languages/typoscript/index.ts'
import type { DataHandler, Fields } from '../data-handler/index.ts'
import type { ContentObjectRenderer, SiteLanguage } from '../site/index.ts'
import { checkNesting } from './check-nesting.ts'
import { hashOf } from './hash-of.ts'
import type { RecordInstanceIdentifier, RecordRepresentation } from './record-representation.ts'

/** What an operation can reach while it runs. */
interface Surroundings {
  readonly dataHandler: DataHandler
  readonly settings: TypoScriptTree
  createRenderer(): ContentObjectRenderer
}

/** One request from outside, about one record. `RecordSync.run` carries it out. */
export abstract class AbstractRecordOperation {
  /** @internal Whether the remote ID has not been sent for this record before, so that others may wait for it. */
  isFirstOfItsRecord = false
  readonly #representation: RecordRepresentation
  readonly #identifier: RecordInstanceIdentifier
  readonly #metaData: Fields
  readonly #messages: object[] = []
  #data: Fields
  /** Made when it is first needed: hashing a large batch at once would hold up the server. */
  #hash: string | (() => string)
  #storagePid: number | undefined
  #surroundings: Surroundings | undefined
  #renderer: ContentObjectRenderer | undefined
  #state: 'new' | 'failed' | 'successful' = 'new'

  constructor(representation: RecordRepresentation, metaData: Readonly<Fields> = {}) {
    this.#representation = representation
    this.#identifier = representation.getRecordInstanceIdentifier()
    this.#metaData = { ...metaData }
    this.#data = representation.getData()
    for (const values of [this.#data, metaData])
      checkNesting(values, { table: this.getTable(), remoteId: this.getRemoteId() })
    this.#hash = () => hashOf([representation.getData(), this.#metaData])
  }

  getRecordRepresentation(): RecordRepresentation {
    return this.#representation
  }

  getTable(): string {
    return this.#identifier.getTable()
  }

  /** With the language, for a translation. */
  getRemoteId(): string {
    return this.#identifier.getRemoteIdWithAspects()
  }

  getLanguage(): SiteLanguage | null {
    return this.#identifier.getLanguage()
  }

  getUid(): number {
    return this.#identifier.getUid()
  }

  /** In the setup event, this makes a new remote ID take over that record. */
  setUid(uid: number): void {
    this.#identifier.setUid(uid)
  }

  getUidPlaceholder(): string {
    return this.#identifier.getUidPlaceholder()
  }

  getMetaData(): Fields {
    return this.#metaData
  }

  /** Of the data and metadata. An operation with the hash of the last one only touches the remote ID. */
  getHash(): string {
    if (typeof this.#hash === 'function') this.#hash = this.#hash()
    return this.#hash
  }

  setHash(hash: string): void {
    this.#hash = hash
  }

  /** The page that `setStoragePid` gave. */
  getStoragePid(): number | undefined {
    return this.#storagePid
  }

  /** Overrules `pid` and the storage pid. */
  setStoragePid(storagePid: number): void {
    this.#storagePid = storagePid
  }

  /** The fields to write. Transformations, and the change from remote IDs to uids, work on a copy. */
  getDataForDataHandler(): Fields {
    return this.#data
  }

  setDataForDataHandler(data: Readonly<Fields>): void {
    this.#data = { ...data }
  }

  getDataFieldForDataHandler(field: string): unknown {
    return Object.hasOwn(this.#data, field) ? this.#data[field] : undefined
  }

  setDataFieldForDataHandler(field: string, value: unknown): void {
    this.#data = { ...this.#data, [field]: value }
  }

  /** A field that is `null` is not set. */
  isDataFieldSet(field: string): boolean {
    return (this.getDataFieldForDataHandler(field) ?? null) !== null
  }

  unsetDataField(field: string): void {
    delete this.#data[field]
  }

  /** Leaves any object for a later listener. */
  dispatchMessage(message: object): void {
    this.#messages.push(message)
  }

  /** Takes the last message of a class out of the queue. */
  retrieveMessage<Message extends object>(type: abstract new (...args: never[]) => Message): Message | null {
    const index = this.#messages.findLastIndex((message) => message instanceof type)
    return index < 0 ? null : (this.#messages.splice(index, 1)[0] as Message)
  }

  getDataHandler(): DataHandler {
    return this.#running().dataHandler
  }

  /** The TypoScript of the option `setup`. */
  getSettings(): TypoScriptTree {
    return this.#running().settings
  }

  /** Its data is `table`, `remoteId`, `language`, `workspace`, `metaData` and `data`, as at the first call. */
  getContentRenderer(): ContentObjectRenderer {
    this.#renderer ??= this.#running().createRenderer()
    return this.#renderer
  }

  /** Whether DataHandler was asked to write it. */
  hasExecuted(): boolean {
    return this.#state !== 'new'
  }

  /** Whether DataHandler wrote it. A later failure in the same run still takes that back. */
  isSuccessful(): boolean {
    return this.#state === 'successful'
  }

  /** @internal */
  begin(surroundings: Surroundings): void {
    this.#surroundings = surroundings
    this.#renderer = undefined
    this.#state = 'new'
  }

  /** @internal */
  async execute<Result>(write: () => Promise<Result>): Promise<Result> {
    this.#state = 'failed'
    const result = await write()
    this.#state = 'successful'
    return result
  }

  #running(): Surroundings {
    if (this.#surroundings) return this.#surroundings
    const message = `The operation on "${this.getRemoteId()}" is not running yet. Ask in a listener, or after sync.run().`
    throw new UsageError(4210, message, { remoteId: this.getRemoteId() })
  }
}

/** An operation that brings data. */
export abstract class AbstractConstructiveRecordOperation extends AbstractRecordOperation {}

/** Creates a record. A remote ID that is taken is a conflict. */
export class CreateRecordOperation extends AbstractConstructiveRecordOperation {}

/** Changes the given fields of a record, which must have been sent before. */
export class UpdateRecordOperation extends AbstractConstructiveRecordOperation {}

/** Updates the record, or creates it if the remote ID is new. */
export class UpsertRecordOperation extends AbstractConstructiveRecordOperation {}

/** Deletes a record, and forgets its remote ID. With `ifExists`, an unknown remote ID is `unchanged` and no error. */
export class DeleteRecordOperation extends AbstractRecordOperation {
  /** @internal */
  readonly ifExists: boolean

  constructor(
    representation: RecordRepresentation,
    options: { readonly ifExists?: boolean | undefined } = {},
  ) {
    super(representation, {})
    rejectUnknownOptions('DeleteRecordOperation', options, ['ifExists'])
    this.ifExists = options.ifExists === true
  }
}
