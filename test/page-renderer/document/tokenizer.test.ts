import { describe, expect, it } from 'vitest'
import { readToken } from '../../../src/page-renderer/document/tokenizer.ts'

describe.each([
  ['<A title=">" b=\'>\' c=d"e>', 'start-tag', 'a'],
  ['</HEAD\n>', 'end-tag', 'head'],
  ['<!DOCTYPE html>', 'doctype', ''],
  ['<!-- > -->', 'comment', ''],
  ['<!-->', 'comment', ''],
  ['<!--->', 'comment', ''],
  ['<!--!> --!>', 'comment', ''],
  ['<?xml a=">', 'comment', ''],
  ['<style></styles></STYLE >', 'raw-text', 'style'],
  ['<script><!--</script>', 'raw-text', 'script'],
  ['<script><!--<script></script>--></script>', 'raw-text', 'script'],
])('%j', (text, kind, name) => {
  it(`is one ${kind} token`, () => {
    expect(readToken(`ab${text}"--></script>`, 2)).toEqual({ kind, name, start: 2, end: 2 + text.length })
  })

  it('is unfinished when cut at any character', () => {
    for (let end = 0; end < text.length; end++) expect(readToken(text.slice(0, end), 0)).toBeUndefined()
  })
})

it('reads a less-than sign that starts no tag as text', () => {
  expect(readToken('< 3<p>', 0)).toEqual({ kind: 'text', name: '', start: 0, end: 3 })
})
