import { type Asset, NONE } from '../../asset-collector/index.ts'
import { type Attributes, isPresent } from '../../base/html/index.ts'
import type { Joinable, PublishedFile } from '../../pipeline/index.ts'
import { ONCE } from '../loader/once.ts'
import { RANK } from '../loader/ranks.ts'
import { CLASSIC_TYPE, type ElementWriter, HOLDS, MODULE } from './element-writer.ts'
import type { PageTrace } from './page-trace.ts'

/** It keeps a URL under 1,000 characters. */
const MAX_MEMBERS = 200

/** A preload makes the script's request, so it needs these too. */
const OF_THE_REQUEST = ['crossorigin', 'fetchpriority', 'integrity', 'nonce', 'referrerpolicy']

const DEFER: Attributes = Object.freeze({ defer: true })
/** A script from a CDN resolves `import()` against its own URL only if it was fetched with CORS. */
const DEFER_WITH_MODULES: Attributes = Object.freeze({ defer: true, crossorigin: 'anonymous' })

export interface JoinRules {
  /** A fragment joins only modules. The page that it goes to may have any of its other files, and knows them by name. */
  readonly isWholePage: boolean
  /** The loader may yet join the page, and must then know what its elements hold. */
  readonly isStreamed: boolean
  /** How many compressed bytes of CSS may be inline. */
  readonly inlineCss: number
}

/**
 * When an element takes effect: where it stands, or in turn with other deferred scripts once the document is parsed.
 * Neither kind comes between two of the other.
 */
export type Turn = 'in place' | 'deferred' | 'unknown'

/** Files that will share a tag, which stands where the first one's would. */
interface Run {
  readonly first: PublishedFile
  readonly leader: Joinable
  readonly asset: Asset | undefined
  readonly members: Joinable[]
  readonly attributes: Attributes
  readonly gap: number
}

/** A row of tags that is being written. */
export class TagList {
  inPlace: Run | undefined
  deferred: Run | undefined
  readonly isFooter: boolean
  /** What stands before `#rest`, with a gap for each run. */
  readonly #pieces: string[] = []
  #rest = ''

  constructor(isFooter: boolean) {
    this.isFooter = isFooter
  }

  get html(): string {
    return this.#pieces.reduceRight((html, piece) => piece + html, this.#rest)
  }

  add(html: string): void {
    this.#rest += html
  }

  /** Keeps a place for a tag that is written later, and gives its number. */
  leaveGap(): number {
    const gap = this.#pieces.push(this.#rest, '') - 1
    this.#rest = ''
    return gap
  }

  fill(gap: number, html: string): void {
    this.#pieces[gap] = html
  }
}

/** Gives neighbouring built files one tag, where that changes neither the cascade nor the order in which scripts run. */
export class TagJoiner {
  hasInlined = false
  readonly #elements: ElementWriter
  readonly #isWholePage: boolean
  readonly #isStreamed: boolean
  readonly #trace: PageTrace | undefined
  #inlineCssLeft: number
  #preloads = ''

  constructor(elements: ElementWriter, rules: JoinRules, trace: PageTrace | undefined) {
    this.#elements = elements
    this.#isWholePage = rules.isWholePage
    this.#isStreamed = rules.isStreamed
    this.#inlineCssLeft = rules.inlineCss
    this.#trace = trace
  }

  /** Adds a file to the list, unless it needs a tag of its own. */
  take(list: TagList, file: PublishedFile, attributes: Attributes, asset?: Asset): boolean {
    const { joinable } = file
    if (joinable === undefined || !mayShareTag(joinable, attributes)) return false
    if (!this.#isWholePage && joinable.type !== 'module') return false
    const isDeferred =
      joinable.type === 'module' || (joinable.type === 'classic' && isPresent(attributes.defer))
    const run = isDeferred ? list.deferred : list.inPlace
    if (run !== undefined && canFollow(run, joinable, attributes)) {
      // A build can put several stylesheets into one file.
      if (joinable.type !== 'style' || run.members.at(-1) !== joinable) run.members.push(joinable)
    } else {
      this.interrupt(list, isDeferred ? 'deferred' : 'in place')
      const gap = list.leaveGap()
      list[isDeferred ? 'deferred' : 'inPlace'] = {
        first: file,
        leader: joinable,
        asset,
        members: [joinable],
        attributes,
        gap,
      }
    }
    this.#elements.urls.push(file.url)
    return true
  }

  /** Call before another element is written. The loader runs a fragment's scripts strictly one after the other. */
  interrupt(list: TagList, turn: Turn): void {
    if (turn !== 'deferred' && list.inPlace !== undefined) {
      list.fill(list.inPlace.gap, this.#write(list.inPlace, list))
      list.inPlace = undefined
    }
    if ((turn !== 'in place' || !this.#isWholePage) && list.deferred !== undefined) {
      list.fill(list.deferred.gap, this.#write(list.deferred, list))
      list.deferred = undefined
    }
  }

  /** Has a built script of the footer start loading from the head. */
  preload(list: TagList, file: PublishedFile, attributes: Attributes): void {
    const { type, nomodule } = attributes
    const isUsed = !isPresent(nomodule) && (!type || type === 'module')
    if (!list.isFooter || !this.#isWholePage || this.#isStreamed || !isUsed) return
    const hint: Record<string, Attributes[string]> = type
      ? { rel: 'modulepreload' }
      : { rel: 'preload', as: 'script' }
    for (const name of OF_THE_REQUEST) if (isPresent(attributes[name])) hint[name] = attributes[name]
    this.#preloads += this.#elements.hint('script', file, hint)
  }

  writePreloads(): string {
    const html = this.#preloads
    this.#preloads = ''
    return html
  }

  #write({ first, leader, asset, members, attributes }: Run, list: TagList): string {
    const elements = this.#elements
    const isAlone = members.length === 1
    const combination = leader.joiner.combine(members, first.url)
    const file = isAlone ? first : combination.file
    const holds = (elements.router || this.#isStreamed) && {
      [HOLDS]: members.map(({ name }) => name).join(' '),
    }
    const withHolds = (own: Attributes): Attributes => (holds ? { ...own, ...holds } : own)
    this.#trace?.writeFor(isAlone ? asset : undefined)
    if (leader.type !== 'style') {
      const own = scriptAttributes(members, attributes)
      this.preload(list, file, own)
      return elements.script(file, withHolds(own))
    }
    // The budget is for what holds up the first paint.
    const { inline } = combination
    if (inline === undefined || list.isFooter || inline.cost > this.#inlineCssLeft) {
      return elements.link(file, 'stylesheet', withHolds(attributes))
    }
    this.hasInlined = true
    this.#inlineCssLeft -= inline.cost
    // The key spares the loader's router hashing all of the text.
    return elements.builtStyle(
      inline,
      holds ? { ...attributes, ...holds, [ONCE]: combination.file.url.slice(-16, -4) } : attributes,
    )
  }
}

/** Any other attribute speaks of one file, or lets a script find its element. */
function mayShareTag({ type }: Joinable, attributes: Attributes): boolean {
  for (const name in attributes) {
    const value = attributes[name]
    if (!isPresent(value) || name === RANK || name === (type === 'style' ? 'media' : 'defer')) continue
    if (name !== 'type' || !TYPES[type].test(String(value))) return false
  }
  return true
}

const TYPES = {
  style: /^text\/css$/i,
  classic: CLASSIC_TYPE,
  module: /^module$/,
}

function canFollow(
  { leader, members, attributes }: Run,
  next: Joinable,
  nextAttributes: Attributes,
): boolean {
  if (next.joiner !== leader.joiner || next.folder !== leader.folder || members.length === MAX_MEMBERS)
    return false
  if (next.type === 'style' || leader.type === 'style') {
    // A fragment's stylesheet may have to go between two ranks.
    const isAlike =
      mediaOf(attributes) === mediaOf(nextAttributes) && attributes[RANK] === nextAttributes[RANK]
    return next.type === leader.type && !next.mustLead && isAlike
  }
  // What a combination imports runs before all of it, and only a module can import.
  if (next.type === 'classic') return leader.imports.length === 0
  return next.imports.every((file) => leader.imports.includes(file))
}

function mediaOf({ media }: Attributes): unknown {
  return media || 'all'
}

function scriptAttributes(members: readonly Joinable[], { defer }: Attributes): Attributes {
  if (members.every((member) => member.type === 'module')) return MODULE
  if (members.some((member) => member.type === 'module')) return DEFER_WITH_MODULES
  return isPresent(defer) ? DEFER : NONE
}
