import { htmlSpecialChars, toBool, toInt, toText } from '../../../languages/php/index.ts'
import type { ContentObjectRenderer } from '../contract/index.ts'
import { type SiteFile, videoIdAt } from '../files/index.ts'
import { type TagAttributes, writeTagAttributes } from '../tags/index.ts'

/** `additionalConfig` of `f:media`, over the reference's `autoplay`. */
type Options = Readonly<Record<string, unknown>>

/** What `f:media` is asked for. */
export interface PlayerWishes {
  readonly width: string | undefined
  readonly height: string | undefined
  readonly additionalConfig: object | undefined
}

const EMBED_URLS = new Map([
  ['youtube', youTubeUrl],
  ['vimeo', vimeoUrl],
])

export function isPlayable(file: SiteFile): boolean {
  return EMBED_URLS.has(file.extension) || /^(?:audio|video)\//.test(file.mimeType)
}

/** A `<video>` or an `<audio>`, or an `<iframe>` for YouTube and Vimeo. */
export function renderPlayer(
  cObj: ContentObjectRenderer,
  file: SiteFile,
  wishes: PlayerWishes,
  { alt: _, ...attributes }: TagAttributes,
): string {
  const options: Options = { controls: 1, autoplay: file.properties.autoplay, ...wishes.additionalConfig }
  const tag = file.mimeType.startsWith('audio/') ? 'audio' : 'video'
  for (const side of tag === 'video' ? (['width', 'height'] as const) : []) {
    if (toInt(wishes[side]) > 0) attributes[side] = String(toInt(wishes[side]))
  }
  if (EMBED_URLS.has(file.extension)) return renderFrame(cObj, file, options, attributes)

  // Browsers start a video by itself only if it is silent.
  const isSilenced = tag === 'video' && toBool(options.autoplay)
  const flags = ['controls', 'autoplay', 'muted', 'loop', 'playsinline'].filter(
    (flag) => toBool(options[flag]) || (flag === 'muted' && isSilenced),
  )
  if (options.preload) attributes.preload ??= toText(options.preload)
  cObj.page.assets.addMedia(file.publicUrl, { original: file.source })
  const opening = [tag + writeTagAttributes(attributes, 'f:media'), ...flags].join(' ')
  const source = `<source src="${htmlSpecialChars(file.publicUrl)}" type="${htmlSpecialChars(file.mimeType)}">`
  return `<${opening}>${source}</${tag}>`
}

function renderFrame(
  cObj: ContentObjectRenderer,
  file: SiteFile,
  options: Options,
  attributes: TagAttributes,
): string {
  const id = videoIdAt(file.locate())
  const src = id && EMBED_URLS.get(file.extension)?.(id, options, cObj.request.url.origin)
  if (!src) {
    cObj.warn(`${file.source} is missing, or holds no video id. Write only the id into it, not the address.`)
    return ''
  }
  const allow = toText(options.allow) || (toBool(options.autoplay) ? 'autoplay; fullscreen' : 'fullscreen')
  return `<iframe${writeTagAttributes({ allow, ...attributes, src }, 'f:media')} allowfullscreen></iframe>`
}

function youTubeUrl(id: string, options: Options, origin: string): string {
  const { controls, autoplay, modestbranding, loop, relatedVideos, enablejsapi = 1 } = options
  const query = new URLSearchParams({
    autohide: '1',
    controls: bit(controls),
    ...(toBool(autoplay) && { autoplay: '1', mute: '1' }),
    ...(toBool(modestbranding) && { modestbranding: '1' }),
    // YouTube repeats only playlists.
    ...(toBool(loop) && { loop: '1', playlist: id }),
    ...(relatedVideos !== undefined && { rel: bit(relatedVideos) }),
    ...(toBool(enablejsapi) && { enablejsapi: '1', origin }),
  })
  return `https://www.${avoidsCookies(options) ? 'youtube-nocookie' : 'youtube'}.com/embed/${id}?${query}`
}

function vimeoUrl(id: string, options: Options): string {
  const [video, key] = id.split('/')
  const query = new URLSearchParams({
    ...(key && { h: key }),
    ...(toBool(options.autoplay) && { autoplay: '1', muted: '1' }),
    ...(toBool(options.loop) && { loop: '1' }),
    ...(toBool(options.background) && { background: '1' }),
    ...(toBool(options.api) && { api: '1' }),
    ...(avoidsCookies(options) && { dnt: '1' }),
    title: bit(options.showinfo),
    byline: bit(options.showinfo),
    portrait: '0',
  })
  return `https://player.vimeo.com/video/${video}?${query}`
}

function avoidsCookies(options: Options): boolean {
  return toBool(options['no-cookie'] ?? true)
}

function bit(value: unknown): string {
  return toBool(value) ? '1' : '0'
}
