import type { SourceRequest } from '../source-resolver.ts'
import { isKnownType, kindOf } from './file-types.ts'

const SUFFIX = /(?<=\.\d?[a-z][a-z\d]{0,15})[?#].*/is

/**
 * Takes the query and the fragment off a source such as `sprite.svg#icon`. They start after the file's ending, so
 * `track #1.mp3` is a name. The disk is not asked: a build is deployed without its sources.
 */
export function splitSource(source: string): { path: string; suffix: string } {
  const [suffix = ''] = SUFFIX.exec(source) ?? []
  const isPartOfName = /^#[^?#=]*$/.test(suffix) && isKnownType(suffix)
  if (suffix === '' || isPartOfName) return { path: source, suffix: '' }
  return { path: source.slice(0, -suffix.length), suffix }
}

/** How requests, manifests and cache entries spell a folder: with one slash at its end. */
export function folderSource(path: string): string {
  return `${path.replaceAll('\\', '/').replace(/(?<!\/)\/+$/, '') || '.'}/`
}

export function isFolderRequest({ source, isAnyFile }: Pick<SourceRequest, 'source' | 'isAnyFile'>): boolean {
  return isAnyFile === true && source.endsWith('/')
}

/** What to ask a resolver for the URL that a template prints. A script must then be a file of its own. */
export function urlRequest(source: string, declaredIn?: string): SourceRequest {
  const kind = (source.endsWith('/') ? undefined : kindOf(source)) ?? 'file'
  return { kind, identifier: source, source, declaredIn, needsExports: kind === 'script', isAnyFile: true }
}
