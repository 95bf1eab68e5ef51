import { expect, it } from 'vitest'
import { isDocument } from '../../../src/page-renderer/document/index.ts'

it.each([
  '<!DOCTYPE html>',
  '\uFEFF\n<?xml version="1.0"?><!-- <p> --><HTML lang=en>',
  '<head>',
  '<body class="a">',
  'Warning: <b>deprecated</b><br><!doctype html>',
  '<script>early()</script><html>',
])('takes %j for a document', (html) => {
  expect(isDocument(html)).toBe(true)
})

it.each([
  '',
  'text',
  '<header>x</header>',
  '<title>x</title><p>y',
  '<!-- <html> --><p title="<html>">',
  '<textarea><!doctype html></textarea>',
  '<template><html></template>',
  '<p><!DOCTYPE svg><svg></svg>',
  '<svg><foreignObject><body>x</body></foreignObject></svg>',
])('takes %j for a fragment', (html) => {
  expect(isDocument(html)).toBe(false)
})
