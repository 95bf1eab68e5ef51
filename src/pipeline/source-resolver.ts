import type { Attributes } from '../base/html/index.ts'

export type AssetKind = 'script' | 'style'

/** A `file` is an image, font or the like, which is published as it is and can only be linked. */
export type SourceKind = AssetKind | 'file'

/** A local source, with what an error message needs to say who asked for it. */
export interface SourceRequest {
  readonly kind: SourceKind
  readonly identifier: string
  /** A path under the root, an `EXT:` path or a file in an npm package. Never a URL. */
  readonly source: string
  readonly declaredIn?: string | undefined
  /** A module that needs nothing of being one should be a plain script, which runs in its turn. */
  readonly preferClassic?: boolean | undefined
  /** Other code imports the module by its URL. */
  readonly needsExports?: boolean | undefined
  /** For `asset.url()` and `asset.folder()`: a `file` may be of any type, and one that ends in a slash is a folder. */
  readonly isAnyFile?: boolean | undefined
}

/** A built file that a browser can fetch. */
export interface PublishedFile {
  readonly url: string
  /** Set when the `integrity` option is on. */
  readonly integrity?: string | undefined
  /** In bytes, before compression. */
  readonly size?: number | undefined
  /** For its tag, under those that the page gives. */
  readonly attributes?: Attributes | undefined
  /** Present with `bundle`, for a file that can share a tag with its neighbours. */
  readonly joinable?: Joinable | undefined
}

/** What decides which files can be joined. They must have the same `joiner` and `folder`. */
export interface Joinable {
  readonly joiner: Joiner
  readonly number: number
  readonly type: 'style' | 'classic' | 'module'
  readonly folder: string
  /** The name of its own file, by which the loader knows it. */
  readonly name: string
  /** A stylesheet that cannot come after another in one file. */
  readonly mustLead: boolean
  /** The files that a module imports and that keep their own URL. They run before all of a combination. */
  readonly imports: readonly string[]
}

export interface Joiner {
  /** `besideUrl` is the URL of any member. The same members give the same object, for as long as it is remembered. */
  combine(members: readonly Joinable[], besideUrl: string): Combination
}

/** Several files as one. */
export interface Combination {
  readonly file: PublishedFile
  /** For CSS that is small enough for a `<style>` element. Its `cost` is in compressed bytes. */
  readonly inline?: { readonly code: string; readonly cost: number }
}

/** What a page needs beside the source's own code. */
export interface SourceDependencies {
  /** The script must be loaded with `type="module"`. */
  readonly module: boolean
  /** Stylesheets that the script and its imports import, in cascade order. */
  readonly styles: readonly PublishedFile[]
  /** Modules that the script imports statically, directly or not. */
  readonly preloads: readonly PublishedFile[]
  /** Bare imports that are in no package. Each is its error, unless the page's import map has the specifier. */
  readonly unresolved?: ReadonlyMap<string, Error> | undefined
}

export interface LinkedSource extends PublishedFile, SourceDependencies {}

export interface EmbeddedSource extends SourceDependencies {
  /** Built code for an inline element, not yet escaped. It refers to other files by their full URLs. */
  readonly code: string
}

/** What a build tool's own code in the browser needs of a whole document. */
export interface Preamble {
  /** Modules that run before all others, even on a page without assets. */
  readonly modules: readonly ({ readonly url: string } | { readonly code: string })[]
  /** The tool adds tags of its own, and reads their nonce from `<meta property="csp-nonce">`. */
  readonly readsNonce: boolean
  /** Some of those tags are `<style>` elements, which need a nonce even under a policy of hashes. */
  readonly addsInlineStyles?: boolean
}

/**
 * Turns a local source into a URL or inline text. Calls are synchronous and happen for every asset of every page,
 * so an unchanged source may cost no more than a map lookup in production.
 */
export interface SourceResolver {
  link(request: SourceRequest): LinkedSource
  embed(request: SourceRequest): EmbeddedSource
  /** Whether there is such a file under the root or in an extension. Production does not ask the disk twice. */
  has(request: SourceRequest): boolean
  /** The same object for as long as `link` keeps its answers, those with unresolved imports aside. */
  buildVersion?(): object | undefined
  /** If the source is in a build: a text that changes with any of the build's files, and is the same on each machine. */
  release?(request: SourceRequest): string | undefined
  /** Gives a promise while `link` and `embed` would stop the process until a build has ended. */
  pendingBuild?(): Promise<void> | undefined
  preamble?(): Preamble
  /** Serves finished code under a content-hashed URL. Absent where files are only built ahead of time. */
  publish?(kind: AssetKind, name: string, code: string): PublishedFile
}
