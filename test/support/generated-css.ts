import fc from 'fast-check'

/** For a wider run: `CSS_SEED=7 CSS_SCALE=20 npm test -- meaning`. */
export const SEED = Number(process.env.CSS_SEED ?? 1)
export const SCALE = Number(process.env.CSS_SCALE ?? 1)

const COLORS = `red|#ff0000|#AABBCC|#0008|#11223344|rgb(1 2 3 / 0.5)|rgba(1, 2, 3, 0.123)|hsl(10 33% 44% / 0.123)|hwb(10 20% 30%)|
oklch(0.7 0.3 20)|lab(50 20 20)|color(display-p3 1 0 0)|color-mix(in oklab, red 30%, blue)|color-mix(in srgb, currentcolor, blue)|
rgb(from red r g 100)|light-dark(red, blue)|currentColor|transparent|rgb(1, 2 3)|hsl(none 0% 50%)|lab(50, 20, 20)|contrast-color(red)`
const LENGTHS = `0|0px|0.5px|-0.5em|1.0px|10%|2rem|1e1px|calc(1px - 2px)|calc(100% / 3)|calc( 1px + ( 2px * 3 ) )|calc(1px+2px)|clamp(1px, 5vw, 9px)|
min(1px,2em)|round(up, 5px, 2px)|1dvh|auto|5|calc(sibling-index() * 1px)|attr(data-size px, 3px)|if(style(--a: 1 , 2): 1px; else: 2px)|1px/**/2px|1px 2px`
const IMAGES = `none|linear-gradient(red, blue)|linear-gradient(in oklch, red, blue)|linear-gradient(to right, red 10% 20%, oklch(0.5 0.2 200))|
radial-gradient(circle at 0 0, red, 30%, blue)|conic-gradient(red 0deg, blue)|url("/a.png")|url( /a.png )|url('/a b.png')|image-set("/a.png" 1x, "/b.png" 2x)|
-webkit-linear-gradient(left, red, blue)`
const SIDES = (name, suffix = '') =>
  ['', '-top', '-left', '-right', '-inline', '-inline-start', '-block', '-block-end']
    .map((side) => name + side + suffix)
    .join(' ')

/** Each family has properties that set or reset each other, with their values. */
const FAMILIES = [
  { [`${SIDES('margin')} ${SIDES('padding')} -webkit-margin-start`]: LENGTHS },
  {
    'inset top left right bottom inset-inline inset-block-start': LENGTHS,
    position: 'absolute|sticky|-webkit-sticky',
  },
  {
    [SIDES('border')]: '1px solid|0|none|2px dotted oklch(0.7 0.3 20)',
    [SIDES('border', '-color')]: COLORS,
    [`${SIDES('border', '-width')} border-radius border-top-left-radius border-start-end-radius -webkit-border-radius`]:
      LENGTHS,
    'border-image border-image-source': IMAGES,
  },
  {
    font: '600 1rem sans-serif|italic 12px / 1.5 "A B", system-ui|menu|0/0 a',
    'font-family': '"serif"|serif|system-ui|"A  B", A  B|"inherit"',
    'font-variant-numeric font-variant': 'tabular-nums|normal',
    'font-variation-settings font-feature-settings -webkit-font-feature-settings': '"wght" 350|normal',
    'font-kerning font-size-adjust font-optical-sizing': 'none|0.5',
    'font-weight line-height': 'bold|normal|1.50|350',
  },
  {
    'transform -webkit-transform':
      'translateX(10px)|translate3d(0, 0, 0)|rotate(0.5turn) scale(1, 1)|none|scale(50%)|rotateZ(0deg)',
    scale: '2|0.5 1|none|1',
    'translate transform-origin': '1px|0 0|none',
    rotate: '0deg|x 10deg|none',
  },
  {
    'transition -webkit-transition': 'display 1s|opacity 0.5s ease 0s, mask 100ms|all 1s allow-discrete|none',
    'transition-behavior': 'allow-discrete|normal',
    'transition-property will-change': 'backdrop-filter|user-select, top',
    'animation -webkit-animation': '"none" 1s|a 1s both|1s ease ease|none',
    'animation-timeline animation-range animation-composition': 'view()|entry 10% exit|add|normal',
  },
  {
    'background background-image': IMAGES,
    'background background-color color accent-color': COLORS,
    'background-clip -webkit-background-clip background-origin': 'text|padding-box|border-area',
    'background-position background-size background-position-x': 'left top|center|0 0|right 1px bottom 2px',
    'background-blend-mode color-scheme': 'multiply|dark|light dark',
  },
  {
    'mask -webkit-mask mask-image -webkit-mask-image': IMAGES,
    'mask-composite -webkit-mask-composite': 'exclude|xor|add|source-in',
    'mask-mode mask-size mask-clip mask-origin mask-repeat mask-position':
      'luminance|cover|content-box|no-repeat|center',
    'clip-path -webkit-clip-path':
      'circle(50%)|inset(0 0 0 0 round 1px)|none|shape(from 0 0, line to 1px 1px)',
    'backdrop-filter -webkit-backdrop-filter filter':
      'blur(8px)|blur(0)|none|brightness(100%)|drop-shadow(0 0 1px lab(50 20 20))',
  },
  {
    display: 'flex|-webkit-box|inline flex|grid|block flow-root|contents',
    'flex -webkit-flex': '1|1 1 0|1 1 0px|0 0 auto|none|1 0%',
    'flex-basis gap row-gap': LENGTHS,
    'flex-flow flex-direction flex-wrap': 'column|wrap|row-reverse',
    'place-items align-items place-content justify-content place-self':
      'center|start end|safe center|anchor-center|space-between',
    'order z-index -webkit-box-flex': '1|calc(1.5)|16777217|1.0',
  },
  {
    'grid grid-template': '"a b" 1fr / 1fr 2fr|auto-flow / 1fr|none',
    'grid-template-areas': '"a  ." "b b"|none',
    'grid-template-columns grid-auto-rows': '[a b] 0.5fr [c]|repeat(2, minmax(0, 1fr))|subgrid|0fr',
    'grid-area grid-row grid-column-end': 'a|1 / -1|span 2 / a',
  },
  {
    'text-decoration -webkit-text-decoration':
      'underline|underline dotted red 2px|none|underline lab(50 20 20)',
    'text-decoration-color text-emphasis-color outline-color': COLORS,
    'text-decoration-thickness text-underline-offset tab-size': LENGTHS,
    'text-decoration-line text-decoration-skip-ink text-emphasis text-emphasis-position':
      'overline|none|dot|under left',
    'box-shadow text-shadow': '0 0 0 red|0px 1px 0px oklch(0.7 0.3 20), 0 0 1px|none',
  },
  {
    'user-select -webkit-user-select appearance -webkit-appearance hyphens text-size-adjust':
      'none|auto|text|textfield|base-select',
    'width inline-size min-height max-block-size':
      'stretch|fit-content|-webkit-fill-available|10px|max-content|calc-size(auto, size)',
    'overflow overflow-x overflow-inline': 'hidden|clip auto|clip',
    'box-decoration-break print-color-adjust break-inside columns': 'clone|exact|avoid|2',
    'white-space text-wrap text-wrap-mode': 'nowrap|balance|pre',
    'container container-type list-style aspect-ratio': 'a / size|scroll-state|none|"-"|16 / 9',
  },
  {
    '--a --b': `1 , 2|1,2| |{ a: b }|'a'|a/**/b|0.50px|#FFFFFF|a  b|oklch(0.7 0.3 20)|[;]|\\31|a\\ |url( /a.png )|1 /* c */ 2|!`,
    content: `"\\f101"|'a"b'|"a  ,  b" / "c"|"é</style>"|counter(a, upper-roman)|"/* a */"`,
    'top left': LENGTHS,
  },
]

const choice = (values) => fc.constantFrom(...values.replaceAll('\n', '').split('|'))
const list = (item, maxLength, separator = '') =>
  fc.array(item, { minLength: 1, maxLength }).map((items) => items.join(separator))
const join = (...parts) =>
  fc.tuple(...parts.map((it) => (typeof it === 'string' ? fc.constant(it) : it))).map((all) => all.join(''))
const often = (usual, rare, weight = 8) =>
  fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 })
const sample = (arbitrary, count) =>
  fc.sample(arbitrary, { seed: SEED, numRuns: count * SCALE, unbiased: true })

const ANY_VALUE = choice('inherit|initial|revert-layer|var(--a)|var(--none, 1px)|var( --b , )')
const CONTEXT = choice('direction: rtl|writing-mode: vertical-rl|all: unset|--a: 1 , 2|font-size: 20px')

function declarationsOf(family) {
  const declarations = Object.entries(family).map(([names, values]) =>
    join(
      fc.constantFrom(...names.split(' ')),
      choice(': |:| : '),
      often(choice(values), ANY_VALUE),
      often(fc.constant(''), choice(' !important|! IMPORTANT')),
    ),
  )
  return list(often(fc.oneof(...declarations), CONTEXT), 4, '; ')
}

/** Each has two rules for the one element with the class `c<index>`. */
export function generateDeclarations(count) {
  const pairs = fc.oneof(
    ...FAMILIES.map((family) => fc.tuple(declarationsOf(family), declarationsOf(family))),
  )
  return sample(pairs, count).map(
    ([first, second], index) => `.c${index} { ${first} }\np.c${index} { ${second} }\n`,
  )
}

/** What the selectors of `generateRules` are about, and the properties that its rules set. */
export const RULE_FIXTURE = `<div class="a" id="x" lang="en"><p class="b" data-k="v"><b class="a c">1</b><u></u><a class="1">2</a></p>
<p class="c"><input class="b" placeholder="p"><input type="file"></p><div class="b"><p class="a b">3</p></div></div><p class="c" dir="rtl"></p>`
export const RULE_PROPERTIES = ['color', 'order', 'z-index', 'content', '--a']

const SELECTOR = often(
  choice(`.a|.b|.c|p|div|#x|*|.a .b|.a > .c|p + p|u + a|.b ~ *|.a, #x|p, .c|.a.b|[data-k = "v"]|p:first-child|:nth-child( 2n + 1 )|:not(.a, .b)|
:is(.a, #x) p|:where(.b)|:has(> .a)|:dir(rtl)|:root|.\\31|.\\31 |.a/**/.b|.a /**/ .b`),
  choice(`.a::before|.b:before, .c|.a, :unknown|.b, ::-moz-selection|.a:-moz-focusring|:is(.a, :unknown)|::placeholder|input:read-write|:not(:fullscreen)|
::file-selector-button|.a..b|.a,|.1|#1, .a|:nth-child(+ 2), .a|[data-k ~ = v], .b|[data-k=1], .b|.a >>> .b|.a::after .b|:has(:has(p)), .a|&|> .b|:not(), .a|svg\u00a6a, .a`).map(
    (selector) => selector.replace('\u00a6', '|'),
  ),
  3,
)
const NESTED_SELECTOR = fc.oneof(
  SELECTOR,
  choice(
    `&|&.b|& .c|> p|+ p|& + &|.a &|&&|div&|&div|&-b|:not(&)|:has(&)|:is(&, .c) b|&, .c|&::before|> &|.c, & > .b|[data-k="&"]|p:not(.a) b`,
  ),
)
const GROUP =
  choice(`@media (width >= 100px)|@media (width < 1280px)|@media (1280px <= width)|@media (100px < width <= 1280px)|@media (width > 1279.99px)|
@media screen and (height>720px), print|@media not (width > 1px)|@media (width > 1px) or (hover)|@media (1px < width > 2px)|@media(min-width : 1px)|@media (a) and(b), all|
@media screen\\9|@supports (user-select: none)|@supports not (backdrop-filter: blur(1px))|@supports selector(a :hover)|@supports (a: b)|@layer one|@layer two|@layer|
@container style(--a: 1)|@scope (.a) to (.c)|@scope (.b)|@starting-style|@unknown a|@MEDIA all`)
const DECLARATION = choice(
  'color: red;|color: blue;|color: green !important;|order: 1;|order: 2;|z-index: 3;|z-index: 4;|content: "a";|--a: 1;|--a: { b: c };',
)
const FLAW =
  choice(`;|}|{|)|(|]|"|'|\\|/*|*/|// note|<!--|-->|color red;|color: red|order: var(--a)|*zoom: 1;|@|@foo;|@layer two, one;|url(a b)|url(|!|:|\f|\r|
order: 5 !ie;|order: 6\\9;|@charset "x";|@font-face { a{} b: c }|content: "\\|.b {}`)

function rulesWith(flaw) {
  const { rule } = fc.letrec((tie) => ({
    body: list(
      fc.oneof({ maxDepth: 3 }, DECLARATION, DECLARATION, flaw, tie('nested'), tie('nested'), tie('group')),
      3,
      '\n',
    ),
    nested: join(NESTED_SELECTOR, ' { ', tie('body'), ' }'),
    group: join(GROUP, ' { ', tie('body'), ' }'),
    rule: join(SELECTOR, ' { ', tie('body'), ' }'),
  }))
  const top = often(rule, flaw === DECLARATION ? rule : flaw, 4)
  return list(often(top, join(GROUP, ' { ', list(top, 2, ' '), ' }'), 3), 4, '\n')
}

/** Stylesheets with nesting, conditions and layers. Every other one has mistakes, and some of those end too early. */
export function generateRules(count) {
  const flawed = rulesWith(FLAW)
  const cut = fc
    .tuple(flawed, fc.nat(30))
    .map(([css, lost]) => css.slice(0, css.length - lost))
    // Closing a custom property's value changes its text.
    .filter((css) => !/--a: \{[^}]*$/.test(css))
  return sample(fc.oneof(rulesWith(DECLARATION), often(flawed, cut, 2)), count)
}
