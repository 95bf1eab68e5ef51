function words(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/))
}

// No element here changes how its content is parsed (as svg, math, template, noscript or textarea do). That is why
// a browser cannot read the result differently from us.
const ELEMENTS = words(`
  a abbr acronym address article aside audio b bdi bdo big blockquote br caption center cite code col colgroup data
  dd del details dfn div dl dt em figcaption figure font footer h1 h2 h3 h4 h5 h6 header hgroup hr i img ins kbd li
  main mark menu nav ol p picture pre q rp rt ruby s samp section small source span strike strong sub summary sup
  table tbody td tfoot th thead time tr track tt u ul var video wbr`)

const GLOBAL_ATTRIBUTES = words(`
  align class dir hidden id itemid itemprop itemref itemscope itemtype lang role style tabindex title translate`)

const CELL = words('abbr bgcolor colspan headers height rowspan scope valign width')
const COLUMN = words('span valign width')
const EDIT = words('cite datetime')
const PLAYER = words('autoplay controls height loop muted playsinline poster preload src width')
const ROWS = words('bgcolor valign')

const OWN_ATTRIBUTES = new Map(
  Object.entries({
    a: words('download href hreflang name referrerpolicy rel target type'),
    audio: PLAYER,
    blockquote: words('cite'),
    br: words('clear'),
    col: COLUMN,
    colgroup: COLUMN,
    data: words('value'),
    del: EDIT,
    details: words('name open'),
    font: words('color face size'),
    hr: words('noshade size width'),
    img: words('alt border decoding fetchpriority height loading name referrerpolicy sizes src srcset width'),
    ins: EDIT,
    li: words('type value'),
    ol: words('reversed start type'),
    q: words('cite'),
    source: words('height media sizes src srcset type width'),
    table: words('bgcolor border cellpadding cellspacing height summary width'),
    tbody: ROWS,
    td: CELL,
    tfoot: ROWS,
    th: CELL,
    thead: ROWS,
    time: words('datetime'),
    tr: ROWS,
    track: words('default kind label src srclang'),
    ul: words('type'),
    video: PLAYER,
  }),
)

/** Attributes that are written without a value when theirs is empty. */
export const BOOLEAN_ATTRIBUTES = words(
  'autoplay controls default download hidden itemscope loop muted noshade open playsinline reversed',
)

// htmx runs data-hx-* as code.
const FREE_ATTRIBUTE = /^(?:aria|data(?!-hx-))-[\w.-]+$/
const LINK_SCHEMES = words('http https mailto tel sms ftp t3')
const MEDIA_SCHEMES = words('http https')
const EMBEDDED_MEDIA = /^data:(?:image\/(?:avif|gif|jpeg|png|webp)|(?:audio|video)\/[\w.+-]+)[;,]/i
// A backslash or a comment could spell any of the others.
const ACTIVE_STYLE = /script\s*:|expression\s*\(|-moz-binding|\\|\/\*/i

const VALUE_CHECKS = new Map<string, (value: string) => boolean>([
  ['href', (url) => hasNoOtherScheme(url, LINK_SCHEMES)],
  ['cite', (url) => hasNoOtherScheme(url, MEDIA_SCHEMES)],
  ['src', isMediaUrl],
  ['poster', isMediaUrl],
  ['srcset', (candidates) => candidates.split(',').every((url) => hasNoOtherScheme(url, MEDIA_SCHEMES))],
  ['style', (css) => !ACTIVE_STYLE.test(css)],
])

/** Whether an element may stay. */
export function isAllowedElement(name: string): boolean {
  return ELEMENTS.has(name)
}

/** Whether an attribute may stay on an element with this (decoded) value. */
export function isAllowedAttribute(element: string, name: string, value: string): boolean {
  const isKnown =
    GLOBAL_ATTRIBUTES.has(name) || OWN_ATTRIBUTES.get(element)?.has(name) || FREE_ATTRIBUTE.test(name)
  return isKnown && (VALUE_CHECKS.get(name)?.(value) ?? true)
}

function isMediaUrl(url: string): boolean {
  return hasNoOtherScheme(url, MEDIA_SCHEMES) || EMBEDDED_MEDIA.test(url)
}

function hasNoOtherScheme(url: string, schemes: ReadonlySet<string>): boolean {
  // Browsers skip control characters before a scheme, and tabs and line breaks within it.
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(url.replace(/[\p{Cc} ]/gu, ''))?.[1]
  return scheme === undefined || schemes.has(scheme.toLowerCase())
}
