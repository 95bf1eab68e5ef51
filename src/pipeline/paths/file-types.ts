import { extname } from 'node:path'
import type { AssetKind, SourceKind } from '../source-resolver.ts'

/** The types that the pipeline builds by itself. */
export const BUILT_TYPES: Record<SourceKind, readonly string[]> = {
  script: ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts', '.jsx', '.tsx'],
  style: ['.css', '.scss', '.sass', '.pcss', '.postcss'],
  file: '.svg .png .ico .jpg .jpeg .gif .webp .avif .woff2 .woff .ttf .otf .mp4 .webm .mp3 .vtt'.split(' '),
}

const VITE_TYPES: Record<AssetKind, readonly string[]> = {
  script: ['.vue', '.svelte'],
  style: ['.less', '.styl', '.stylus'],
}

/** The extension in lower case, with its dot. */
export function typeOf(file: string): string {
  return extname(file).toLowerCase()
}

/** Undefined for a file that is neither a script nor a stylesheet. */
export function kindOf(file: string): AssetKind | undefined {
  const type = typeOf(file)
  if (BUILT_TYPES.script.includes(type) || VITE_TYPES.script.includes(type)) return 'script'
  if (BUILT_TYPES.style.includes(type) || VITE_TYPES.style.includes(type)) return 'style'
  return undefined
}

/** Whether the name is that of a script, a stylesheet or a media file. */
export function isKnownType(file: string): boolean {
  return kindOf(file) !== undefined || BUILT_TYPES.file.includes(typeOf(file))
}

export function isSass(file: string): boolean {
  return /\.s[ac]ss$/i.test(file)
}

/** Whether only Vite can compile the file. */
export function needsVite(file: string): boolean {
  const kind = kindOf(file)
  return kind !== undefined && VITE_TYPES[kind].includes(typeOf(file))
}
