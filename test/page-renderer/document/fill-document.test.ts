import { describe, expect, it } from 'vitest'
import { findInsertionPoints } from '../../../src/page-renderer/document/find-insertion-points.ts'
import { fillDocument } from '../../../src/page-renderer/document/index.ts'

const LONG = '<p>Some text.</p>'.repeat(500)
const fill = (html, parts) => fillDocument(html, { head: '', footer: '', ...parts })
const unmarked = (html) => html.replace(/\[[HF]\]/g, '')

/** `[H]` and `[F]` stand where the head and the footer belong. */
function expectPlaces(marked) {
  expect(fill(unmarked(marked), { head: '[H]', footer: '[F]' })).toBe(marked)
}

describe('head and footer', () => {
  it('leave the text alone when they are empty', () => {
    expect(fill('<!doctype html><!-- ü', { metaTags: new Map() })).toBe('<!doctype html><!-- ü')
  })

  it.each([
    '<!-- </head></body> -->',
    '<script>"</head></body>"</script>',
    '<script><!-- <script></script></head></body> --></script>',
    '<title></head></body></title>',
    '<template><template></template></head></body></template>',
    '<meta content="></head></body>">',
  ])('ignore the end tags in %s', (decoy) => {
    expectPlaces(`<html><head>${decoy}[H]</HEAD ><body>${decoy}[F]</BODY\n></html>`)
  })

  it.each(['', '\n</html>\n', '</html><!-- </body> -->', `</html><!-- ${LONG}</body> -->`])(
    'need no parser for a common ending (%#)',
    (ending) => {
      const marked = `<!doctype html><head>[H]</head><body>${LONG}[F]</body>${ending}`
      expectPlaces(marked)
      expect(findInsertionPoints(unmarked(marked), false)).toBeDefined()
    },
  )

  it.each([
    '<!doctype html><title>x</title>[H]<p>y[F]',
    '\uFEFF<!doctype html>\n[H]y[F]',
    '<html>[H]<body>y[F]</html>',
    '<head><meta>[H]<div></div></head><body>y[F]</body>',
    '<head>[H]</head><body></body></html><p>late</p>[F]',
    '[H]Warning<!doctype html><html><head></head><body>[F]</body></html>',
    '<head>[H]</head><body>[F]<template><svg><template></template>',
    '<html><head>[H][F]</head><frameset></frameset></html>',
  ])('go where a parser sees the ends of %j', expectPlaces)

  it('start the body if nothing else does', () => {
    expect(fill('<html><title>x</title></html>\n', { head: '[H]', footer: '[F]' })).toBe(
      '<html><title>x</title>[H]<body>[F]</html>\n',
    )
  })

  it.each(['<!--', '<script>', '<textarea>', '<a title="', '<template><template></template>', '<svg>'])(
    'stand before an unclosed %s',
    (open) => {
      expectPlaces(`<head>[H]</head><body><p>[F]${open}x</body></html>`)
      expectPlaces(`<head>[H]</head><body>${LONG}[F]${open}x</body></html>`)
      expectPlaces(`<head>[H]</head><body><p>[F]${open}${'Some text. '.repeat(9000)}<g></g></body></html>`)
    },
  )

  it('stand before an unclosed comment wherever it starts in a long body', () => {
    for (let length = 65_520; length < 65_545; length++) {
      expectPlaces(`<head>[H]</head><body>${'x'.repeat(length)}[F]<!--${LONG}</body></html>`)
    }
  })

  it.each([
    '<svg><style><![CDATA[a>b{fill:red}]]></style><path d="M0"></svg>',
    '<svg><foreignObject><div>One<br>two</div></foreignObject></svg>',
    '<noscript><iframe src="/a"></iframe></noscript><!-- <textarea> -->',
  ])('need no parser for a long body with %s', (markup) => {
    const marked = `<!doctype html><head>[H]</head><body>${markup}${LONG}[F]</body></html>`
    expectPlaces(marked)
    expect(findInsertionPoints(unmarked(marked), false)).toBeDefined()
  })

  it.each([
    ['tags', '<p>a</p>'],
    ['less-than signs', 'one < two and so on '],
    ['attributes', ' a="b" c', '<p', '>'],
    ['whitespace in a tag', '        ', '<p a', "b='c'>"],
    ['dashes', '--------', '<!--', '>'],
  ])('find their places around 50 MB of %s', { timeout: 60_000 }, (_, unit, open = '', close = '') => {
    // The long comment at the end makes the scan read the whole body.
    const ending = `</body><!--${' '.repeat(2000)}-->`
    const html = `<head></head><body>${open}${unit.repeat(50e6 / unit.length)}${close}${ending}`
    expect(fill(html, { footer: '[F]' }).indexOf('[F]')).toBe(html.length - ending.length)
  })
})

describe('a fragment', () => {
  it('carries all parts but the language around it', () => {
    const parts = { head: '[H]', footer: '[F]', title: '[T]', language: 'de', importMap: () => '[M]' }
    expect(fill('<p>x</p>', parts)).toBe('[T][M][H]<p>x</p>[F]')
  })

  it.each([
    '<!-- note',
    '<script>',
    '<textarea>',
    '<template><template></template>',
    '<svg><svg></svg>',
    '<a title="',
    '<a b',
  ])('has its footer before an unclosed %s', (open) =>
    expectPlaces(`[H]<p>x</p><svg><g></svg>[F]${open}${'Some text. '.repeat(900)}`),
  )

  it('keeps its byte order mark first', () => expectPlaces('\uFEFF[H]<p>x[F]'))
})

describe.each([
  ['a regular head', (head) => `<html><head>${head}</head><body><svg><title>s</title></svg></body></html>`],
  ['an implied head', (head) => `<!doctype html>${head}<svg><title>s</title></svg>`],
])('in %s', (_, page) => {
  const expectHead = (before, parts, after) => expect(fill(page(before), parts)).toBe(page(after))

  it('the title takes the place of all others', () => {
    expectHead('<TITLE>a</TITLE><meta><title>b</title>', { title: '[T]' }, '[T]<meta>')
  })

  it('what replaces nothing is added before the other tags', () => {
    const hidden = '<!-- <title>a</title> --><template><title>b</title><link rel=icon></template>'
    const parts = { head: '[H]', title: '[T]', favicon: '[I]', metaTags: new Map([['name:a', '[A]']]) }
    expectHead(hidden, parts, `${hidden}[T][A][I][H]`)
  })

  it('meta tags replace those with their key, and an empty one removes', () => {
    const metaTags = new Map([
      ['name:a&b', '[A]'],
      ['property:og:image', '[P]'],
      ['http-equiv:refresh', ''],
      ['itemprop:x', '[X]'],
    ])
    expectHead(
      `<meta NAME='A&amp;B'><meta name=og:image><meta property="og:image" itemprop=x><meta http-equiv=Refresh>`,
      { metaTags },
      '[A]<meta name=og:image>[P][X]',
    )
  })

  it('the favicon replaces icons but not the touch icon', () => {
    const touchIcon = '<link rel="apple-touch-icon">'
    expectHead(`${touchIcon}<link rel="Shortcut Icon"><link rel=icon>`, { favicon: '[I]' }, `${touchIcon}[I]`)
  })

  it.each(['<script type="module"></script>', '<link rel=modulepreload>'])(
    'one import map, made from the existing ones, stands before %s',
    (module) => {
      const maps = '<script type=importmap>1</script><script type="ImportMap">2</script>'
      const parts = { head: '[H]', importMap: (existing) => `[${existing}]` }
      expectHead(`<meta>${module}${maps}`, parts, `<meta>[1,2]${module}[H]`)
      expectHead(`${maps}<meta>${module}`, parts, `[1,2]<meta>${module}[H]`)
    },
  )
})

describe('the language', () => {
  it.each([
    ['<html><head></head><body></body>', '<html lang="de"><head></head><body></body>'],
    ['<HTML xml:lang=en LANG = \'en\' id="a">', '<HTML xml:lang=en lang="de" id="a">'],
    ['<html title="lang=en">', '<html lang="de" title="lang=en">'],
    ['<!doctype html><title>x</title>', '<!doctype html><html lang="de"><title>x</title>'],
    ['<?xml version="1.0"?><body>', '<?xml version="1.0"?><html lang="de"><body>'],
  ])('is set in %s', (html, expected) => {
    expect(fill(html, { language: 'de' })).toBe(expected)
  })

  it('stays text', () => {
    expect(fill('<html>', { language: '"><b>' })).toBe('<html lang="&quot;&gt;&lt;b&gt;">')
  })
})
