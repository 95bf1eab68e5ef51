import { statSync } from 'node:fs'
import { readText } from '../../../../base/text/index.ts'
import { type Location, realPathAt } from '../storage/public-folders.ts'

const MOST_BYTES = 1024
/** Vimeo's unlisted videos have a key after a slash. */
const VIDEO_ID = /^[\w-]+(?:\/\w+)?$/

/** By the ending of the files that hold a video's id, where the video is watched. */
export const VIDEO_PAGES: ReadonlyMap<string, string> = new Map([
  ['youtube', 'https://www.youtube.com/watch?v='],
  ['vimeo', 'https://vimeo.com/'],
])

/** The id in a `.youtube` or `.vimeo` file, unless that is missing or holds something else. */
export function videoIdAt(location: Location): string | undefined {
  const path = realPathAt(location)
  if (path === undefined || statSync(path).size > MOST_BYTES) return undefined
  return VIDEO_ID.exec(readText(path).trim())?.[0]
}
