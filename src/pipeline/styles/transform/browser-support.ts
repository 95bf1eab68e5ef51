import type { Targets } from 'lightningcss'
import { BoundedMap } from '../../bounded-map.ts'
import { loadLightningcss } from '../../tools/load-tools.ts'
import { LITERAL } from './css-tokens.ts'

export interface Fallback {
  readonly name: string
  readonly value: string
}

export interface PseudoSupport {
  readonly isKnown: boolean
  /** Such as `::-webkit-file-upload-button` for `::file-selector-button`. */
  readonly prefixed: readonly string[]
}

const MAX_REMEMBERED = 5000
const PROPERTY = /^[a-z][a-z-]{0,50}$/
const KEYWORDS = /^[a-z][a-z ,-]{0,50}$/
const LENGTHS = /^(?:(?:-?[\d.]{1,8}(?:px|r?em|%)|0|auto)(?: |$)){1,4}$/
/** With one of these, each property that needs a prefix gets it. */
const SAMPLE_VALUES = ['var(--any)', 'none', '1']
const PREFIXED = /^-(?:webkit|moz|ms|o)-/
/** Their longhands are the same in every writing mode, so the shorthand overrides all that is put before it. */
const SPLIT_SHORTHANDS = /^(?:inset|overflow|place-(?:content|items|self))$/
/** A browser takes any value with these in it, and so never uses an earlier one. */
const CHECKED_LATE = /\b(?:var|env)\(/i
const CHANNEL = String.raw`-?[\d.]{1,12}(?:%|deg)?`
const NEWER_VALUE = new RegExp(
  String.raw`${LITERAL}|(?<![\w-])(image-set\(|#(?:[\da-f]{4}){1,2}\b|` +
    String.raw`(?:(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch))\(|color\([a-z\d-]{1,20} )${CHANNEL} ${CHANNEL} ${CHANNEL}(?:/${CHANNEL})?\))`,
  'gi',
)

/** The flexbox of 2009 is still a layout of its own in today's browsers, so nothing would override these. */
const OLD_FLEXBOX = /^-webkit-box-(?:align|direction|flex|ordinal-group|orient|pack)$/

const isPrefixedName = (name: string): boolean => PREFIXED.test(name) && !OLD_FLEXBOX.test(name)
const byTargets = new WeakMap<Targets, BrowserSupport>()

/**
 * What the target browsers lack. lightningcss knows that, but it merges, reorders and drops what it is given, and some
 * valid values, such as `text-shadow: 0 0 lab(50 20 20), 0 0`, make it abort the process. So it is asked about one
 * name, keyword or colour at a time, and its answers are only ever added to a stylesheet.
 */
export class BrowserSupport {
  readonly lacksNesting: boolean
  readonly lacksMediaRanges: boolean
  readonly #lacksImageSet: boolean
  readonly #targets: Targets
  readonly #transform = loadLightningcss().transform
  readonly #answers = new BoundedMap<string, readonly Fallback[]>(MAX_REMEMBERED)
  readonly #prefixedNames = new BoundedMap<string, readonly string[]>(MAX_REMEMBERED)
  readonly #pseudos = new BoundedMap<string, PseudoSupport>(MAX_REMEMBERED)

  static of(targets: Targets): BrowserSupport {
    const support = byTargets.get(targets) ?? new BrowserSupport(targets)
    byTargets.set(targets, support)
    return support
  }

  private constructor(targets: Targets) {
    this.#targets = targets
    this.lacksNesting = this.#compile('a{& b{top:0}}').startsWith('a b')
    this.lacksMediaRanges = this.#compile('@media (width>=1px){a{top:0}}').includes('min-width')
    this.#lacksImageSet = this.#compile('a{background:image-set(url(a) 1x)}').includes('-webkit-')
  }

  /** The declarations that stand in for this one in browsers that skip it. `value` has no needless spaces. */
  fallbacksFor(name: string, value: string): readonly Fallback[] {
    if (!PROPERTY.test(name)) return []
    if (KEYWORDS.test(value) || (name === 'inset' && LENGTHS.test(value))) {
      return this.#ask(name, value).filter(
        (it) =>
          isPrefixedName(it.name) ||
          (it.name === name && PREFIXED.test(it.value)) ||
          SPLIT_SHORTHANDS.test(name),
      )
    }
    const prefixed = this.#prefixedNames.get(name) ?? this.#findPrefixedNames(name)
    const older = this.#olderValue(value)
    return [
      ...prefixed.map((name) => ({ name, value })),
      ...(older === value ? [] : [{ name, value: older }]),
    ]
  }

  /** `pseudo` has its colons, and no arguments. */
  pseudo(pseudo: string): PseudoSupport {
    const known = this.#pseudos.get(pseudo)
    if (known) return known
    const code = this.#compile(`${pseudo}{top:0}`)
    const prefixed = (code.match(/::?-[\w-]+(?=\{)/g) ?? []).filter((spelling) => spelling !== pseudo)
    return this.#pseudos.keep(pseudo, { isKnown: code !== '', prefixed })
  }

  #findPrefixedNames(name: string): readonly string[] {
    const names = SAMPLE_VALUES.flatMap((value) => this.#ask(name, value)).map((it) => it.name)
    return this.#prefixedNames.keep(name, [
      ...new Set(names.filter((it) => it.replace(PREFIXED, '') === name && it !== name)),
    ])
  }

  #olderValue(value: string): string {
    if (!/[(#]/.test(value) || CHECKED_LATE.test(value)) return value
    return value.replace(NEWER_VALUE, (token, newer?: string) => {
      if (newer === undefined) return token
      if (newer.endsWith('(')) return this.#lacksImageSet ? `-webkit-${newer}` : token
      // One answer settles all colours of the kinds that today's targets have.
      const isSupported = /^(?:#|rgb|hsl)/i.test(newer) && this.#ask('color', 'rgb(1 2 3/50%)').length === 0
      return isSupported ? token : (this.#ask('color', newer)[0]?.value ?? token)
    })
  }

  /** The declarations that lightningcss writes for the targets, and would not write without them. */
  #ask(name: string, value: string): readonly Fallback[] {
    const rule = `a{${name}:${value}}`
    const known = this.#answers.get(rule)
    if (known) return known
    const code = this.#compile(rule)
    // More than one rule is a stand-in with selectors or conditions, which would change the cascade.
    const [, block] = (code !== rule && /^a\{([^{}]+)\}$/.exec(code)) || []
    const untargeted = block === undefined ? [] : this.#compile(rule, {}).slice(2, -1).split(';')
    const added = (block?.split(';') ?? []).filter((declaration) => !untargeted.includes(declaration))
    const fallbacks = added.map((text) => text.split(':')).map(([name = '', value = '']) => ({ name, value }))
    return this.#answers.keep(rule, fallbacks)
  }

  /** Empty for what lightningcss does not understand. */
  #compile(css: string, targets = this.#targets): string {
    try {
      const options = { filename: '', code: Buffer.from(css), minify: true }
      const hasTargets = Object.keys(targets).length > 0
      const { code, warnings } = this.#transform(hasTargets ? { ...options, targets } : options)
      return warnings.length === 0 ? code.toString() : ''
    } catch {
      return ''
    }
  }
}
