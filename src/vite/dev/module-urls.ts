import { posix } from 'node:path'

const FS_PREFIX = '/@fs/'
const ID_PREFIX = '/@id/'
const NULL_BYTE = '__x00__'

/** Translates between files, the URLs that Vite's module graph knows them by, and the browser's URLs. */
export class ModuleUrls {
  readonly #root: string

  /** `root` is Vite's, which has forward slashes. */
  constructor(root: string) {
    this.#root = posix.join(root, '/')
  }

  ofFile(file: string): string {
    const path = file.replaceAll('\\', '/')
    return path.startsWith(this.#root) ? path.slice(this.#root.length - 1) : posix.join(FS_PREFIX, path)
  }

  fileOf(url: string): string {
    if (!url.startsWith(FS_PREFIX)) return posix.join(this.#root, url)
    return url.slice(FS_PREFIX.length - 1).replace(/^\/(?=[a-z]:)/i, '')
  }
}

/** The module behind a path that Vite wrote into an import, after the base. */
export function moduleUrlOf(browserPath: string): string {
  const [path = '', query = ''] = browserPath.split('?')
  const kept = query.split('&').filter((part) => !/^(?:|import|t=\d+)$/.test(part))
  const url = kept.length > 0 ? `${path}?${kept.join('&')}` : path
  return `/${url}`.startsWith(ID_PREFIX)
    ? url.slice(ID_PREFIX.length - 1).replace(NULL_BYTE, '\0')
    : `/${url}`
}

/** What the browser asks for, after the base. */
export function browserPathOf(moduleUrl: string): string {
  const url = moduleUrl.startsWith('/') ? moduleUrl : ID_PREFIX + moduleUrl.replace('\0', NULL_BYTE)
  return url.slice(1).replace(/^[^?]*/, encodeURI)
}

/** The module that is a stylesheet's CSS. Without `direct`, it is a script that adds the CSS to the page. */
export function directUrlOf(moduleUrl: string): string {
  return moduleUrl.includes('?') ? moduleUrl.replace('?', '?direct&') : `${moduleUrl}?direct`
}
