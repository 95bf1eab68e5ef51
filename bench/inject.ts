import assert from 'node:assert/strict'
import { randomBytes } from 'node:crypto'
import { basename, join } from 'node:path'
import { createPagewright } from 'pagewright'
import { createAssetHelpers } from 'pagewright/viewhelpers'
import { createHead, transformHtmlTemplate } from 'unhead/server'
import { type Benchmark, measure, printFigures } from './measure.ts'
import { registerUses, type SamplePage, samplePage, spliceByHand } from './sample-page.ts'

const NONCES = Array.from({ length: 256 }, () => randomBytes(16).toString('base64'))
let noncesGiven = 0

/** Pagewright draws its random bytes in batches, so the others get theirs for nothing. */
function newNonce(): string {
  return NONCES[noncesGiven++ % NONCES.length] ?? ''
}

function withPagewright({ root, html, uses }: SamplePage): () => string {
  const pw = createPagewright({ root, mode: 'production', csp: 'nonce' })
  return () => {
    const page = pw.createPage()
    registerUses(page.assets, uses)
    return page.inject(html)
  }
}

/** As templates do it: each names the files beside it, and is named in errors. */
function withHelpers({ root, html, uses }: SamplePage): () => string {
  const pw = createPagewright({ root, mode: 'production', csp: 'nonce' })
  const templates = uses.map(({ name, css, js }) => ({
    file: join(root, 'components', `${name}.ejs`),
    css: `./${basename(css)}`,
    js: `./${basename(js)}`,
  }))
  return () => {
    const page = pw.createPage()
    const helpers = createAssetHelpers(() => page)
    for (const { file, css, js } of templates) {
      const asset = helpers.forTemplate(file)
      asset.css(css)
      asset.script(js, { defer: true })
    }
    return page.inject(html)
  }
}

function withUnhead({ html, uses }: SamplePage): () => string {
  return () => {
    const head = createHead({ disableDefaults: true })
    const nonce = newNonce()
    for (const { name, css, js } of uses) {
      head.push({
        link: [{ key: name, rel: 'stylesheet', href: css, nonce }],
        script: [{ key: name, src: js, defer: true, nonce, tagPosition: 'bodyClose' }],
      })
    }
    return transformHtmlTemplate(head, html)
  }
}

/** Checks the work, and counts the bytes as a server would: V8 joins the pieces of a string only when it is read. */
function checked(render: () => string, { components }: SamplePage): () => number {
  const [head = '', body = ''] = render().split('</head>')
  assert.equal(head.split('rel="stylesheet"').length - 1, components.length)
  assert.equal(body.match(/<script [^>]*defer/g)?.length, components.length)
  assert.equal(`${head}${body}`.split(' nonce=').length - 1, 2 * components.length)
  return () => Buffer.byteLength(render())
}

export const helpers: Benchmark = async () => {
  const page = samplePage()
  const times = measure({
    Pagewright: checked(withHelpers(page), page),
    unhead: checked(withUnhead(page), page),
  })
  printFigures('Collect through template helpers, and inject', times, 'µs')
  const measured = times.unhead / times.Pagewright
  return [{ name: 'helpers and inject, times as fast as unhead', measured, atLeast: 1 }]
}

export const inject: Benchmark = async () => {
  const page = samplePage()
  const times = measure({
    Pagewright: checked(withPagewright(page), page),
    unhead: checked(withUnhead(page), page),
    'bare Maps and a splice': checked(() => spliceByHand(page.html, page.uses, newNonce()), page),
  })
  printFigures(
    `Collect and inject: ${page.html.length} bytes, 100 uses of 20 components, with defer and a nonce`,
    times,
    'µs',
  )
  return [
    {
      name: 'collect and inject, times as fast as unhead',
      measured: times.unhead / times.Pagewright,
      atLeast: 10,
    },
  ]
}
