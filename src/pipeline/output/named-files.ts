const MAY_NAME_FILES = /\.(?:m?js|css|json)$/

/** Whether a built file is of a type that can refer to others: by an import, a `url()` or a source map comment. */
export function mayNameFiles(name: string): boolean {
  return MAY_NAME_FILES.test(name)
}

/** Every word of a text that is long enough to be the name of a file with a hash, without its folders. */
export function fileNamesIn(text: string): Set<string> {
  return new Set(text.match(/[\w.-]{10,}/g))
}
