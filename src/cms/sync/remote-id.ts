const MAX_LENGTH = 200
const LANGUAGE_ASPECT = /^(.+)\|\|\|l([1-9]\d{0,8})$/s
const UNSTORABLE = /[\p{Cc}\p{Cs}]/u

export const REMOTE_ID_RULE = `A remote ID is text of 1 to ${MAX_LENGTH} characters, without control characters or "|||".`

/** The ID under which a record is kept: a translation's ends in `|||l` and its language's number. */
export function withLanguage(remoteId: string, languageId: number): string {
  return languageId === 0 ? remoteId : `${remoteId}|||l${languageId}`
}

export function splitLanguage(remoteId: string): { plain: string; languageId: number | undefined } {
  const [, plain = remoteId, language] = LANGUAGE_ASPECT.exec(remoteId) ?? []
  return { plain, languageId: language === undefined ? undefined : Number(language) }
}

export function isRemoteId(value: unknown): value is string {
  if (typeof value !== 'string') return false
  const { plain } = splitLanguage(value)
  return plain !== '' && plain.length <= MAX_LENGTH && !plain.includes('|||') && !UNSTORABLE.test(plain)
}

export { isId as isUid } from '../data-handler/index.ts'
