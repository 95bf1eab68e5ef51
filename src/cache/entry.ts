const FORMAT_VERSION = 1

/** A value with what decides how long it is good. */
export interface Entry<Value = unknown> {
  readonly value: Value
  readonly tags: readonly string[]
  /** In milliseconds since 1970. */
  readonly expires: number
}

export function writeEntry({ value, tags, expires }: Entry): string {
  return JSON.stringify({ version: FORMAT_VERSION, tags, expires, value })
}

/** Reads a stored text. One that is damaged, or of another format, gives nothing. */
export function parseEntry(text: string): Entry | undefined {
  try {
    const { version, tags, expires, value } = JSON.parse(text)
    const isValid = version === FORMAT_VERSION && typeof expires === 'number' && tags.every(isText)
    return isValid ? { value, tags, expires } : undefined
  } catch {
    return undefined
  }
}

function isText(value: unknown): boolean {
  return typeof value === 'string'
}
