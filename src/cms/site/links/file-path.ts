import type { SiteRequest } from '../contract/index.ts'
import { locate, publicUrlOf } from '../files/index.ts'
import { type LinkParameter, parseLinkParameter } from './link-parameter.ts'

/** Where a path may end: after an extension. */
const PATH_END = /\.\w+(?=[ #]|$)/g
const LONGEST_PATH = 1024

/** The parts of a link. A path with spaces needs no quotes if there is such a file: `fileadmin/Our terms.pdf _blank`. */
export function readLinkParameter(request: SiteRequest, written: string): LinkParameter {
  const text = written.trim()
  const path = text.replace(/^file:/i, '')
  const end = text.includes(' ') && locate(request.site, path) ? endOfFilePath(request, path) : undefined
  if (end === undefined) return parseLinkParameter(text)
  const rest = path.slice(end).replace(/^#\S*/, '')
  return { ...parseLinkParameter(`-${rest}`), url: text.slice(0, text.length - rest.length) }
}

function endOfFilePath(request: SiteRequest, text: string): number | undefined {
  return [...text.slice(0, LONGEST_PATH).matchAll(PATH_END)]
    .map((match) => match.index + match[0].length)
    .findLast((end) => publicUrlOf(request, text.slice(0, end)) !== undefined)
}
