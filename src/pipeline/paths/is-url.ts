// A scheme has two letters or more: `C:` is a drive.
const SCHEME = /^(?!EXT:)[a-zA-Z][a-zA-Z\d+.-]+:/

/** Whether a source is a URL, which stays as written: `https://…` or another scheme, `//…` or `/…`. */
export function isUrl(source: string): boolean {
  return source.startsWith('/') || (source.includes(':') && SCHEME.test(source))
}
