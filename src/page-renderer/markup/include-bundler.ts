import { basename, extname } from 'node:path'
import { LRUCache } from 'lru-cache'
import { isCode, isScript } from '../../asset-collector/index.ts'
import { UsageError } from '../../base/errors/index.ts'
import type { AssetKind, PublishedFile, SourceResolver } from '../../pipeline/index.ts'
import type { Include } from '../declarations/include.ts'
import { type AssetRequest, sourceRequest } from '../tags/source-request.ts'

/** A built file on its way through a handler. */
export interface HandledFile {
  readonly source: string
  readonly code: string
}

/** Replacements for the way in which a PageRenderer's own files are joined and shrunk. Each runs once per content. */
export interface FileHandlers {
  jsCompress?: (file: HandledFile) => string
  cssCompress?: (file: HandledFile) => string
  jsConcatenate?: (files: readonly HandledFile[]) => string
  cssConcatenate?: (files: readonly HandledFile[]) => string
}

export interface BundleSwitches {
  readonly compress: boolean
  readonly concatenate: boolean
}

interface Member {
  readonly include: Include
  readonly request: AssetRequest
  readonly url: string
}

/** Compresses and concatenates the files in a PageRenderer's own lists. */
export class IncludeBundler {
  readonly #handlers: Required<FileHandlers>
  readonly #published = new LRUCache<string, PublishedFile>({ max: 1000 })

  constructor(handlers: FileHandlers, minify: (kind: AssetKind, code: string) => string) {
    this.#handlers = {
      jsCompress: handlers.jsCompress ?? (({ code }) => minify('script', code)),
      cssCompress: handlers.cssCompress ?? (({ code }) => minify('style', code)),
      // The leading semicolon keeps one file's "use strict" from ruling all the others.
      jsConcatenate: handlers.jsConcatenate ?? ((files) => files.map(({ code }) => `;${code}\n`).join('')),
      cssConcatenate: handlers.cssConcatenate ?? ((files) => files.map(({ code }) => code).join('\n')),
    }
  }

  /** Only neighbours with equal attributes are joined, so the order of execution and the cascade stay as they were. */
  bundle(list: readonly Include[], switches: BundleSwitches, resolver: SourceResolver): Include[] {
    const bundled: Include[] = []
    let run: Member[] = []
    const finishRun = (): void => {
      bundled.push(...this.#finish(run, switches, resolver))
      run = []
    }
    for (const include of list) {
      const member = asMember(include, resolver)
      const previous = run.at(-1)
      if (!(member && previous && switches.concatenate && canFollow(previous, member, resolver))) finishRun()
      if (member) run.push(member)
      else bundled.push(include)
    }
    finishRun()
    return bundled
  }

  #finish(run: readonly Member[], switches: BundleSwitches, resolver: SourceResolver): Include[] {
    const [first] = run
    if (first === undefined) return []
    const compress = switches.compress && first.include.compress
    if (run.length === 1 && !compress) return [first.include]

    // The members' URLs hold their hashes, so an edited file makes a new key.
    const key = `${compress} ${run.map(({ url }) => url).join(' ')}`
    const file = this.#published.get(key) ?? this.#publish(run, first.request, compress, resolver)
    if (file === undefined) return run.map(({ include }) => include)
    this.#published.set(key, file)

    const integrity = file.integrity ? { integrity: file.integrity, crossorigin: 'anonymous' } : {}
    const attributes = { ...integrity, ...first.include.attributes }
    const joined = run.slice(1).map(({ include }) => include.identifier)
    return [
      {
        ...first.include,
        source: file.url,
        attributes,
        options: { ...first.include.options, external: true },
        joined,
      },
    ]
  }

  #publish(
    run: readonly Member[],
    { kind, source }: AssetRequest,
    compress: boolean,
    resolver: SourceResolver,
  ): PublishedFile | undefined {
    const language = kind === 'script' ? 'js' : 'css'
    const files = run.map(({ request }) => ({ source: request.source, code: resolver.embed(request).code }))
    let code = files[0]?.code ?? ''
    if (files.length > 1)
      code = checked(this.#handlers[`${language}Concatenate`](files), `${language}Concatenate`)
    if (compress)
      code = checked(this.#handlers[`${language}Compress`]({ source, code }), `${language}Compress`)
    return resolver.publish?.(kind, files.length > 1 ? 'merged' : basename(source, extname(source)), code)
  }
}

/** A module keeps its own URL, or it would run twice. A given integrity hash fits only the file as it is. */
function asMember(include: Include, resolver: SourceResolver): Member | undefined {
  const { attributes, options } = include
  if (isCode(include) || options.inline || attributes.integrity || attributes.type === 'module')
    return undefined
  const request = sourceRequest(include)
  if (request === undefined || resolver.publish === undefined) return undefined
  const { url, module } = resolver.link(request)
  return module ? undefined : { include, request, url }
}

function canFollow(
  { include: previous }: Member,
  { include, request }: Member,
  resolver: SourceResolver,
): boolean {
  return (
    [previous, include].every(({ concatenate, wrap }) => concatenate && wrap === null) &&
    previous.compress === include.compress &&
    previous.options.useNonce === include.options.useNonce &&
    JSON.stringify(previous.attributes) === JSON.stringify(include.attributes) &&
    // These rules count only at the top of a stylesheet.
    (isScript(include) || !/@(?:import|namespace)\b/.test(resolver.embed(request).code))
  )
}

function checked(code: string, handler: string): string {
  if (typeof code === 'string') return code
  const message = `The handler "${handler}" must return the code as a string, synchronously.`
  throw new UsageError(3007, message, { handler })
}
