import { createHash } from 'node:crypto'
import { posix } from 'node:path'
import type { Fields } from '../../data-handler/index.ts'

export const STORAGE_UID = 1

const MIME_TYPES = new Map(
  Object.entries({
    avif: 'image/avif',
    bmp: 'image/bmp',
    gif: 'image/gif',
    jpeg: 'image/jpeg',
    jpg: 'image/jpeg',
    png: 'image/png',
    svg: 'image/svg+xml',
    tif: 'image/tiff',
    tiff: 'image/tiff',
    webp: 'image/webp',
    flac: 'audio/flac',
    mp3: 'audio/mpeg',
    ogg: 'audio/ogg',
    opus: 'audio/opus',
    wav: 'audio/wav',
    mp4: 'video/mp4',
    webm: 'video/webm',
    csv: 'text/csv',
    txt: 'text/plain',
    json: 'application/json',
    pdf: 'application/pdf',
    zip: 'application/zip',
  }),
)

/** `sys_file.type` counts these from 1. */
const KINDS = ['text', 'image', 'audio', 'video', 'application']

/** The `sys_file` fields of a file in the storage. */
export function describeFile(name: string, content: Buffer, now: number): Fields {
  const extension = posix.extname(name).slice(1).toLowerCase()
  const mimeType = MIME_TYPES.get(extension) ?? 'application/octet-stream'
  return {
    storage: STORAGE_UID,
    identifier: `/${name}`,
    name: posix.basename(name),
    extension,
    mime_type: mimeType,
    type: KINDS.findIndex((kind) => mimeType.startsWith(kind)) + 1,
    size: content.length,
    sha1: createHash('sha1').update(content).digest('hex'),
    missing: 0,
    modification_date: now,
  }
}
