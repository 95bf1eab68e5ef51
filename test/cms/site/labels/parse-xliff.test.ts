import iconv from 'iconv-lite'
import { describe, expect, it } from 'vitest'
import { parseXliff } from '../../../../src/cms/site/labels/parse-xliff.ts'

const xliff = (units, doctype = '') =>
  `<?xml version="1.0" encoding="UTF-8"?>${doctype}\n<xliff version="1.2"><file><body>\n${units}\n</body></file></xliff>`
const read = (content) => Object.fromEntries(parseXliff(Buffer.from(content), 'shop.xlf'))
const SAMPLE = xliff('<trans-unit id="a"><source>Size\n5 €</source><target>Größe – 5 €</target></trans-unit>')

describe('an XLIFF file', () => {
  it.each([
    ['a byte-order mark', `\ufeff${SAMPLE}`],
    ['CRLF', SAMPLE.replaceAll('\n', '\r\n')],
    ['an empty first line', `\n${SAMPLE}`],
    ['UTF-16', iconv.encode(SAMPLE, 'utf-16le', { addBOM: true })],
    ['Windows-1252', iconv.encode(SAMPLE, 'windows-1252')],
  ])('reads the same with %s', (_, content) => {
    expect(read(content)).toEqual({ a: { source: 'Size\n5 €', target: 'Größe – 5 €' } })
  })

  it('joins the segments of version 2, also in groups', () => {
    const content = `<xliff version="2.0"><file><group><unit id="a">
      <segment><source>One.</source><target>Eins.</target></segment><ignorable><source> </source></ignorable>
      <segment><source>Two.</source><target>Zwei.</target></segment></unit></group></file></xliff>`
    expect(read(content)).toEqual({ a: { source: 'One. Two.', target: 'Eins. Zwei.' } })
  })

  it('has no target for a translation that is empty or not approved', () => {
    const content = xliff(`<trans-unit id="a" approved="no"><source>A</source><target>Ä</target></trans-unit>
      <trans-unit id="b"><source>B</source><target/></trans-unit>`)
    expect(read(content)).toEqual({ a: { source: 'A' }, b: { source: 'B' } })
  })

  it('never expands a declared entity', () => {
    const content = xliff(
      '<trans-unit id="a"><source>&e;</source></trans-unit>',
      '<!DOCTYPE xliff [<!ENTITY e "x">]>',
    )
    expect(() => read(content)).toThrow(/^shop\.xlf:3: .*&e;/)
  })

  it.each([
    [xliff('<trans-unit id="a"><source>A</trans-unit>'), /^shop\.xlf:3: Missing end tag/],
    [xliff('<trans-unit><source>A</source></trans-unit>'), /^shop\.xlf:3: <trans-unit> has no id/],
    ['<html/>', /^shop\.xlf:1: This is not XLIFF/],
  ])('names file and line of a mistake (%#)', (content, message) => {
    expect(() => read(content)).toThrow(message)
  })
})
