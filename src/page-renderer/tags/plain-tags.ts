import { type Asset, NONE } from '../../asset-collector/index.ts'
import { BoundedMap, type LinkedSource, type SourceResolver } from '../../pipeline/index.ts'

/** A source may be computed from a request, and one file has endless spellings. */
const MAX_SOURCES = 20_000

const byEdition = new WeakMap<object, PlainTags>()

export interface PlainTag {
  readonly html: string
  readonly file: LinkedSource
}

/** The tags of built files that were asked for without attributes. Pages without a policy or a loader share them. */
export class PlainTags {
  readonly #scripts = new BoundedMap<string, PlainTag>(MAX_SOURCES)
  readonly #styles = new BoundedMap<string, PlainTag>(MAX_SOURCES)

  /** There are none while the resolver's answers can change, as in development. */
  static of(resolver: SourceResolver): PlainTags | undefined {
    const edition = resolver.buildVersion?.()
    if (edition === undefined) return undefined
    if (!byEdition.has(edition)) byEdition.set(edition, new PlainTags())
    return byEdition.get(edition)
  }

  get(asset: Asset): PlainTag | undefined {
    return this.#listFor(asset)?.get(asset.source)
  }

  keep(asset: Asset, file: LinkedSource, html: string): void {
    // The clone is one run of characters, where the tag is a tree of pieces that each page would walk again.
    if (!file.unresolved) this.#listFor(asset)?.set(asset.source, { file, html: structuredClone(html) })
  }

  #listFor({ type, attributes, options }: Asset): Map<string, PlainTag> | undefined {
    if (attributes !== NONE || options.inline || options.external || options.after) return undefined
    return type === 'javaScript' ? this.#scripts : this.#styles
  }
}
