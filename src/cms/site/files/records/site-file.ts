import { statSync } from 'node:fs'
import { posix } from 'node:path'
import { toInt, toText } from '../../../../languages/php/index.ts'
import { loadMimeTypes } from '../../../../pipeline/index.ts'
import type { Row, SiteEnvironment } from '../../contract/index.ts'
import { type Location, realPathAt, urlAt } from '../storage/public-folders.ts'
import { VIDEO_PAGES, videoIdAt } from './online-media.ts'

/** The endings of the files that can be shown and scaled. */
export const IMAGE_TYPES: readonly string[] = [
  'avif',
  'gif',
  'jpeg',
  'jpg',
  'png',
  'svg',
  'tif',
  'tiff',
  'webp',
]

/** The values of `sys_file.type`, from 1. */
const TYPES = ['text', 'image', 'audio', 'video', 'application']

/** A file with its metadata, or a reference to one. Its getters are what templates read: `{file.publicUrl}`. */
export class SiteFile {
  /** The fields of the file, under those of its metadata, under those of the reference. */
  readonly properties: Readonly<Row>
  readonly #site: SiteEnvironment
  readonly #location: Location
  readonly #original: SiteFile | undefined

  constructor(site: SiteEnvironment, location: Location, properties: Row, original?: SiteFile) {
    this.properties = properties
    this.#site = site
    this.#location = location
    this.#original = original
  }

  /** A method, which templates cannot call: it holds paths of the server. */
  locate(): Location {
    return this.#location
  }

  /** This file as a `sys_file_reference` shows it. A field that is null is inherited. */
  referredToBy(reference: Row): SiteFile {
    const properties: Row = { ...this.properties }
    for (const field of Object.keys(reference)) {
      if (reference[field] !== null && reference[field] !== undefined) properties[field] = reference[field]
    }
    return new SiteFile(this.#site, this.#location, properties, this)
  }

  /** A field, or one of the names that `file:` knows in getText. */
  getProperty(name: string): unknown {
    if (name === 'publicUrl') return this.publicUrl
    if (name === 'originalUid') return (this.#original ?? this).uid
    if (name.toLowerCase() === 'mimetype') return this.mimeType
    return Object.hasOwn(this.properties, name) ? this.properties[name] : undefined
  }

  /** Templates read this as `{file.image}`. */
  isImage(): boolean {
    return IMAGE_TYPES.includes(this.extension)
  }

  /** For a video on YouTube or Vimeo, its page there. */
  get publicUrl(): string {
    const videoPage = VIDEO_PAGES.get(this.extension)
    const id = videoPage && videoIdAt(this.#location)
    return id ? videoPage + id : urlAt(this.#site, this.#location)
  }

  get originalFile(): SiteFile | undefined {
    return this.#actsAsReference ? (this.#original ?? this) : undefined
  }

  /** The reference's uid, or the file's. It is 0 for a file that has no record. */
  get uid(): number {
    return toInt(this.properties.uid)
  }

  get name(): string {
    return toText(this.properties.name)
  }

  get nameWithoutExtension(): string {
    return posix.parse(this.name).name
  }

  get identifier(): string {
    return toText(this.properties.identifier)
  }

  /** The path as templates write it: `fileadmin/images/a.jpg`. */
  get source(): string {
    return this.#location.folder.prefix + this.#location.name
  }

  get extension(): string {
    return extensionOf(this.#location.name)
  }

  get mimeType(): string {
    return toText(this.properties.mime_type)
  }

  get type(): number {
    return toInt(this.properties.type)
  }

  get size(): number {
    return toInt(this.properties.size)
  }

  get title(): string {
    return this.#textOfReference('title')
  }

  get alternative(): string {
    return this.#textOfReference('alternative')
  }

  get description(): string {
    return this.#textOfReference('description')
  }

  get link(): string {
    return this.#textOfReference('link')
  }

  /** In TYPO3, a file that no reference names has only `properties`. Sites made from options give it the getters too. */
  get #actsAsReference(): boolean {
    return this.#original !== undefined || this.#site.configuration === undefined
  }

  #textOfReference(field: string): string {
    return this.#actsAsReference ? toText(this.properties[field]) : ''
  }
}

/** The fields that `sys_file` would have for a file that has no record. */
export function fieldsFromDisk(location: Location): Row {
  const path = realPathAt(location)
  const stats = path === undefined ? undefined : statSync(path)
  const extension = extensionOf(location.name)
  const mimeType = VIDEO_PAGES.has(extension)
    ? `video/${extension}`
    : loadMimeTypes().lookup(location.name) || 'application/octet-stream'
  return {
    uid: 0,
    storage: location.folder.storage,
    identifier: `/${location.name}`,
    name: posix.basename(location.name),
    extension,
    mime_type: mimeType,
    type: TYPES.findIndex((type) => mimeType.startsWith(type)) + 1,
    size: stats?.size ?? 0,
    modification_date: Math.floor((stats?.mtimeMs ?? 0) / 1000),
  }
}

/** In lower case, without the dot. */
export function extensionOf(name: string): string {
  return posix.extname(name).slice(1).toLowerCase()
}
