import { decodeHTMLAttribute } from 'entities/decode'
import type { Token } from './tokens.ts'

const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g

/** The attributes of one tag, by lower-case name. Those that are not changed keep their spelling and quotes. */
export class AttributeList {
  #attributes = new Map<string, { value: string; source: string }>()

  constructor(written: string) {
    for (let match = ATTRIBUTE.exec(written); match !== null; match = ATTRIBUTE.exec(written)) {
      const [source, name = '', double, single, bare] = match
      const key = name.toLowerCase()
      // As in a browser, the first of a name counts.
      if (!this.#attributes.has(key))
        this.#attributes.set(key, { value: double ?? single ?? bare ?? '', source })
    }
  }

  get names(): string[] {
    return [...this.#attributes.keys()]
  }

  /** The value with its entities. */
  get(name: string): string | undefined {
    return this.#attributes.get(name)?.value
  }

  /** The value as a browser reads it. */
  decoded(name: string): string {
    return decodeHTMLAttribute(this.get(name) ?? '')
  }

  /** All values as a browser reads them, by name. */
  allDecoded(): Record<string, string> {
    return Object.fromEntries(this.names.map((name) => [name, this.decoded(name)]))
  }

  /** Entities in the value stay; a quote cannot end it. */
  set(name: string, value: string): void {
    this.#attributes.set(name, { value, source: `${name}="${value.replaceAll('"', '&quot;')}"` })
  }

  delete(name: string): void {
    this.#attributes.delete(name)
  }

  /** Drops all others, and puts these in the given order. */
  keep(names: readonly string[]): void {
    const kept = [...this.#attributes].filter(([name]) => names.includes(name))
    this.#attributes = new Map(kept.sort(([a], [b]) => names.indexOf(a) - names.indexOf(b)))
  }

  /** Each attribute with a space before it. */
  toString(): string {
    return [...this.#attributes.values()].map(({ source }) => ` ${source}`).join('')
  }
}

/** A start tag with other attributes, and perhaps another name. */
export function rewriteTag(tag: Token, attributes: AttributeList, name?: string): string {
  const writtenName = tag.source.slice(1, tag.name.length + 1)
  const closesItself = tag.kind === 'single' && tag.source.endsWith('/>')
  return `<${name ?? writtenName}${attributes}${closesItself ? ' />' : '>'}`
}
