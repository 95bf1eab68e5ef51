import type { Fields } from '../../data-handler/index.ts'
import type { AbstractRecordOperation } from '../operations.ts'
import type { SyncContext } from '../sync-context.ts'
import { SyncError } from '../sync-error.ts'
import { describeFile, STORAGE_UID } from './describe-file.ts'
import type { FileStorage } from './file-storage.ts'

const METADATA = ['title', 'alternative', 'description', 'width', 'height']
const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/

type Subject = { table: string; remoteId: string }

interface Upload {
  readonly storage: FileStorage
  readonly name: string
  readonly content: Buffer
  /** The file that the record had until now. */
  readonly oldName: string | undefined
}

/** Writes a `sys_file` and its metadata, and returns its uid. The disk changes only after the commit. */
export async function writeFile(context: SyncContext, operation: AbstractRecordOperation): Promise<number> {
  const { database } = context
  const { name, fileData, ...metadata } = await context.transformations.apply(operation)
  checkFields(operation, metadata)
  const uid = operation.getUid()
  const file: Fields = uid ? {} : { pid: 0, creation_date: database.now() }
  if (uid === 0 || name !== undefined || fileData !== undefined) {
    const upload = await readUpload(context, operation, name, fileData)
    Object.assign(file, describeFile(upload.name, upload.content, database.now()))
    // Before DataHandler's flush, so that no page is cached again with the old file.
    await database.afterCommit(() => store(upload))
  }
  const id = uid || operation.getUidPlaceholder()
  const [metadataUid] = await metadataOf(context, uid, { sys_language_uid: 0, t3ver_wsid: 0 })
  const sys_file_metadata: Record<string, Fields> = metadataUid
    ? { [metadataUid]: metadata }
    : { NEWmetadata: { ...metadata, pid: 0, file: id } }
  const created = await operation
    .getDataHandler()
    .run({ data: { sys_file: { [id]: file }, sys_file_metadata } })
  return uid || Number(created[id])
}

/** A server that died between the commit and the write has the record, but not the file. */
export async function restoreFile(context: SyncContext, operation: AbstractRecordOperation): Promise<void> {
  const { name, fileData } = await context.transformations.apply(operation)
  if (fileData === undefined) return
  const upload = await readUpload(context, operation, name, fileData)
  if (upload.name !== upload.oldName || (await upload.storage.read(upload.name))?.equals(upload.content))
    return
  await context.database.afterCommit(() => store(upload))
}

/** Removes what belongs to a `sys_file` that is about to be deleted. */
export async function deleteFile(context: SyncContext, operation: AbstractRecordOperation): Promise<void> {
  const name = await storedName(context, operation.getUid())
  for (const uid of await metadataOf(context, operation.getUid(), {})) {
    await operation.getDataHandler().run({ cmd: { sys_file_metadata: { [uid]: { delete: 1 } } } })
  }
  if (name !== undefined) await context.database.afterCommit(() => context.storage?.remove(name))
}

async function store({ storage, name, content, oldName }: Upload): Promise<void> {
  await storage.write(name, content)
  if (oldName !== undefined && oldName !== name) await storage.remove(oldName)
}

function checkFields(operation: AbstractRecordOperation, metadata: Fields): void {
  const subject = subjectOf(operation)
  if (operation.getLanguage()?.languageId) {
    throw new SyncError(4300, 'A file has no translations. Leave the language out.', {
      ...subject,
      reason: 'invalid',
    })
  }
  const field = Object.keys(metadata).find((key) => !METADATA.includes(key))
  if (field === undefined) return
  const problem = `A file takes name, fileData (base64), ${METADATA.join(', ')}. It is never fetched from a URL.`
  throw new SyncError(4301, problem, { ...subject, field, reason: 'unknown' })
}

async function readUpload(
  context: SyncContext,
  operation: AbstractRecordOperation,
  givenName: unknown,
  fileData: unknown,
): Promise<Upload> {
  const { storage } = context
  const subject = subjectOf(operation)
  if (storage === undefined) {
    throw new SyncError(4302, 'Files are not accepted. Set the option "storage".', {
      ...subject,
      reason: 'forbidden',
    })
  }
  const oldName = await storedName(context, operation.getUid())
  const name = typeof givenName === 'string' ? givenName.normalize() : (givenName ?? oldName)
  const refusal = (problem: string) =>
    new SyncError(4303, problem, { ...subject, field: 'name', reason: 'invalid' })
  if (typeof name !== 'string') throw refusal('Give a path inside the storage, such as "shop/lamp.jpg".')
  const problem = storage.problemWith(name)
  if (problem) throw refusal(problem)
  const content = decode(fileData, storage.maxFileSize, subject)
  if (name !== oldName && (storage.has(name) || (await isRecorded(context, name)))) {
    throw new SyncError(4304, `There is another file "${name}". Choose another name.`, {
      ...subject,
      field: 'name',
      reason: 'conflict',
    })
  }
  await storage.checkWritable(name)
  return { storage, name, content, oldName }
}

function decode(fileData: unknown, maxFileSize: number, subject: Subject): Buffer {
  const place = { ...subject, field: 'fileData' }
  const text = typeof fileData === 'string' ? fileData.replace(/\s+/g, '') : undefined
  if (text === undefined || !BASE64.test(text) || text.length % 4 === 1) {
    throw new SyncError(4305, 'Send the content of the file as base64.', { ...place, reason: 'invalid' })
  }
  if (Buffer.byteLength(text, 'base64') > maxFileSize) {
    const problem = `The file has more than ${maxFileSize} bytes. Send a smaller one, or raise "maxFileSize".`
    throw new SyncError(4306, problem, { ...place, reason: 'tooLarge' })
  }
  return Buffer.from(text, 'base64')
}

async function storedName({ database }: SyncContext, uid: number): Promise<string | undefined> {
  const rows = await database
    .getConnectionForTable('sys_file')
    .select(['identifier'], 'sys_file', { uid, storage: STORAGE_UID })
  return rows.fetchFirstColumn().map((identifier) => String(identifier).replace(/^\//, '').normalize())[0]
}

async function isRecorded({ database }: SyncContext, name: string): Promise<boolean> {
  const where = { storage: STORAGE_UID, identifier: `/${name}` }
  return (await database.getConnectionForTable('sys_file').count('*', 'sys_file', where)) > 0
}

async function metadataOf(
  { database }: SyncContext,
  file: number,
  where: Record<string, number>,
): Promise<number[]> {
  if (file === 0) return []
  const connection = database.getConnectionForTable('sys_file_metadata')
  return (await connection.select(['uid'], 'sys_file_metadata', { ...where, file }))
    .fetchFirstColumn()
    .map(Number)
}

function subjectOf(operation: AbstractRecordOperation): Subject {
  return { table: operation.getTable(), remoteId: operation.getRemoteId() }
}
