import fc from 'fast-check'
import { parse } from 'parse5'
import { describe, expect, it } from 'vitest'
import { sanitize } from '../../../../src/cms/site/markup/sanitizer/sanitize.ts'

const ACTIVE_ELEMENTS = 'script style iframe object embed svg math base meta link form template'.split(' ')
const NAMES = [
  ...ACTIVE_ELEMENTS,
  ...'a img p b table tr td col pre video noscript textarea title xmp select'.split(' '),
]
const ATTRIBUTES = [
  'onclick=go()',
  'ONERROR="go()"',
  'href="javascript:go()"',
  'href=" \x01JaVa\tScript:go()"',
  'href="java&#10;script&colon;go()"',
  'src=javascript:go()',
  'poster="vbscript:go"',
  'href="data:text/html,x"',
  'href="/ok"',
  'title="</textarea></noscript><img src=x onerror=go()>"',
  'title=\'" onclick="go()\'',
  'data-a"onclick=go()',
]
const PIECES = [
  '<',
  '>',
  '"',
  "'",
  '<!--',
  '-->',
  '--!>',
  '<![CDATA[',
  '<?',
  '&lt;',
  '\0',
  '\n',
  'text',
  '</',
]

const name = fc.constantFrom(...NAMES)
const startTag = fc
  .tuple(name, fc.subarray(ATTRIBUTES, { maxLength: 3 }), fc.constantFrom('>', '/>', ''))
  .map(([tag, attributes, end]) => `<${tag} ${attributes.join(' ')}${end}`)
const markup = fc
  .array(
    fc.oneof(
      startTag,
      name.map((tag) => `</${tag}>`),
      fc.constantFrom(...PIECES),
      fc.string(),
    ),
    { size: 'medium', maxLength: 20 },
  )
  .map((pieces) => pieces.join(''))

function activePartsOf(node) {
  const attributes = (node.attrs ?? []).filter(
    ({ name, value }) =>
      name.startsWith('on') ||
      (['href', 'src', 'poster'].includes(name) &&
        /^(javascript|vbscript|data):/.test(URL.parse(value)?.protocol ?? '')),
  )
  const own = ACTIVE_ELEMENTS.includes(node.tagName) ? [node.tagName] : []
  return [...own, ...attributes, ...(node.childNodes ?? []).flatMap(activePartsOf)]
}

describe('the sanitiser', () => {
  it('lets no script, handler or script URL survive a second parse, wherever the result is printed', async () => {
    let activeInputs = 0
    const property = fc.asyncProperty(markup, async (html) => {
      if (activePartsOf(parse(html)).length > 0) activeInputs++
      const clean = await sanitize(html)
      for (const before of ['<div>', '<table>', '<select>', '<textarea>', '<body><noscript>']) {
        expect(activePartsOf(parse(before + clean))).toEqual([])
      }
    })
    await fc.assert(property, { seed: 5600, numRuns: 600 })
    expect(activeInputs).toBeGreaterThan(200)
  })

  it.each([
    '<table><tr><td colspan="2">a</td></tr></table>',
    '<pre>\n\nindented</pre>',
    '<img src="data:image/png;base64,AAAA" alt="" srcset="/a.png 1x, https://example.org/b.png 2x">',
    '<video src="/a.mp4" controls></video>',
    '<a href="/wiki/Help:Links?at=10:30">a</a><!--hole:1-->',
  ])('keeps %j', async (html) => {
    expect(await sanitize(html)).toBe(html)
  })

  it.each([
    'data-hx-on-click="go()"',
    'style="background:url(javascript:go())"',
    'style="w:expr\\65ssion(go())"',
  ])('drops %s', async (attribute) => {
    expect(await sanitize(`<p ${attribute}>a</p>`)).toBe('<p>a</p>')
  })

  it('states its limit on nesting', async () => {
    expect(await sanitize('<div>'.repeat(512))).toContain('</div>'.repeat(512))
    await expect(async () => sanitize('<div>'.repeat(513))).rejects.toMatchObject({
      code: 5601,
      details: { limit: 512 },
    })
  })

  it('knows the default build by its class name', async () => {
    const build = '\\TYPO3\\CMS\\Core\\Html\\DefaultSanitizerBuilder'
    expect(await sanitize('<b onclick="x()">a</b>', build)).toBe('<b>a</b>')
  })

  it('refuses a build that does not exist', async () => {
    await expect(async () => sanitize('a', 'lax')).rejects.toMatchObject({ code: 5600 })
  })
})
