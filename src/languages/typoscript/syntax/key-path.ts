/** The keys of a path such as `page.10.value`. `\.` is a dot within a key, and empty keys are left out. */
export function splitPath(path: string): string[] {
  return path
    .split(/(?<!\\)\./)
    .filter((key) => key !== '')
    .map((key) => key.replaceAll('\\.', '.'))
}

export function joinPath(keys: readonly string[]): string {
  return keys.map((key) => key.replaceAll('.', '\\.')).join('.')
}
