// A scheme has two letters or more: `C:` is a drive.
const URL_START = /^(?:\/|(?!EXT:)[a-zA-Z][a-zA-Z\d+.-]+:)/

/** Whether a source is a URL, which stays as written: `https://…` or another scheme, `//…` or `/…`. */
export function isUrl(source: string): boolean {
  return URL_START.test(source)
}
