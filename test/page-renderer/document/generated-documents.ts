import fc from 'fast-check'

const joined = (...parts) => fc.tuple(...parts).map((pieces) => pieces.join(''))
const many = (piece, maxLength) => fc.array(piece, { maxLength }).map((pieces) => pieces.join(''))
const oneOf = (...texts) => fc.constantFrom(...texts)
const mostly = (usual, rare) => fc.oneof({ arbitrary: usual, weight: 30 }, { arbitrary: rare, weight: 1 })

const decoy = many(
  oneOf('</head>', '</body>', '</HEAD >', '</body></html>', '<body>', '<head>', '<p>', '>', ' ', 'ü😀'),
  3,
)
const around = (open, close) => decoy.map((text) => open + text + close)

const blank = fc.oneof(
  oneOf('', '\n', '\r\n\t', '<!-->', '<!--->', '<?php ?>', '<![endif]>', '</ x>', '</>'),
  around('<!--', '-->'),
  around('<!--!>', '--!>'),
)

const headContent = fc.oneof(
  blank,
  oneOf('<meta charset=utf-8>', '<link rel="icon" href="a.ico" />', "<base href=a'b>", '<title>x</title>'),
  around('<meta name="description" content="', '">'),
  around("<LINK title = '", "'/>"),
  around('<script>', '</SCRIPT\n>'),
  around('<script><!-- <script></script>', '--></script>'),
  around('<script><!--><script>', '</script a=">">'),
  around('<script><!--', '</script>'),
  around('<template><template></template>', '<!-- </template> --></template>'),
  ...['style', 'title', 'noscript', 'noframes'].map((name) => around(`<${name}></${name}x>`, `</${name}>`)),
)

const bodyContent = fc.oneof(
  headContent,
  oneOf(
    'text',
    'a < b',
    '<p>',
    '<b>',
    '<div>',
    '</div>',
    '</p>',
    '<br/>',
    '<a b"c=d>',
    '<a ="x>',
    '<html-x>',
  ),
  oneOf('<table><tr><td>x</table>', '<select><option>x</select>', '<svg/>', '<math><mi>x</mi></math>'),
  oneOf('<svg><title>x</title><path d="M0"/><g></g></svg>'),
  around('<a title="', '">x</a>'),
  ...['textarea', 'xmp', 'iframe', 'noembed'].map((name) => around(`<${name}>`, `</${name}>`)),
)

const oddContent = fc.oneof(
  oneOf('x', '<div>', '</head>', '</body>', '</html>', '<body>', '</template>', '<div><svg></div>'),
  oneOf('<svg><title/></svg>', '<svg><foreignObject><p>x</p></foreignObject></svg>'),
  around('<svg><![CDATA[', ']]></svg>'),
  around('<svg><style><![CDATA[', ']]></style></svg>'),
  oneOf(
    '<svg><g><path></svg>',
    '<svg><desc><div><br></div></desc></svg>',
    '<i title="<!--">',
    "<i title='<xmp>'>",
  ),
)

const leftOpen = oneOf(
  ...['<!--', '<script>', '<script><!--<script></script>', '<textarea>', '<style>', '<plaintext>'],
  ...[
    '<a title="',
    '<template>',
    '<template><template></template>',
    '<svg>',
    '<svg a=b/>',
    '<math>',
    '<table>',
  ],
)

const filler = fc
  .nat(200)
  .map((count) => '<p class="text">Some words and <i>more</i> of them.</p>\n'.repeat(count))
const blanks = many(blank, 2)
const tag = (...spellings) => mostly(oneOf(...spellings), oneOf(''))

const start = joined(
  oneOf('', '\uFEFF', '<?xml version="1.0"?>\n'),
  blanks,
  oneOf('<!doctype html>', '<!DOCTYPE html>\n<html lang=en>', '<HTML data-x="<head>">'),
  blanks,
  tag('<head>', '<HEAD id=">">'),
  many(mostly(headContent, oddContent), 5),
  tag('</head>', '</HEAD >'),
  mostly(blanks, headContent),
  tag('<body>', '<BODY onload="a > b">'),
)
const content = many(mostly(bodyContent, oddContent), 6)
const ending = joined(tag('</body>', '</BODY\n>'), blanks, oneOf('</html>', ''), mostly(blanks, bodyContent))

/** Short and long documents, mostly regular, with decoys wherever markup can hide. Nothing is left open. */
export const completeDocuments = joined(start, content, fc.oneof(oneOf(''), filler), content, ending)

/** Documents in which something opens near the end and may never close. */
export const unclosedDocuments = joined(start, content, fc.oneof(oneOf(''), filler), leftOpen, decoy, ending)

/** Long documents in which something opens early, with more markup and decoys after it. */
export const earlyUnclosedDocuments = joined(
  start,
  content,
  fc.oneof(leftOpen, oneOf("<a title = '", '<TEXTAREA>', '<iframe>', '<svg><foreignObject><p></svg>')),
  fc.oneof(oneOf(''), content),
  oneOf('<p>Words • and ļsvg more.</p>', '<p class="text">Some words.</p>').map((text) => text.repeat(200)),
  ending,
)

/** Short documents that break off at any character. */
export const truncatedDocuments = fc
  .tuple(joined(start, content, ending), fc.nat(300))
  .map(([html, cut]) => html.slice(0, Math.max(0, html.length - cut)))
