import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createPagewright } from 'pagewright'
import { assetsIn, DOCUMENT, parseTags } from '../../support/tags.ts'
import { normalizeTag } from '../normalize-tag.ts'

export function runCase({ calls }, fixture) {
  const outDir = mkdtempSync(join(tmpdir(), 'pagewright-'))
  try {
    const pw = createPagewright({
      root: join(fixture, 'files'),
      extensions: { my_ext: 'my_ext' },
      outDir,
      minify: false,
      footerStyles: 'inline',
    })
    const page = pw.createPage()
    for (const call of calls) makeCall(page, call)
    const { head, body } = parseTags(page.render())
    const sources = sourcesByUrl(pw, calls)
    const normalize = (tags) =>
      tags.filter(({ attributes }) => !('charset' in attributes)).map((tag) => normalizeTag(tag, sources))
    return { head: normalize(head), body: normalize(body) }
  } finally {
    rmSync(outDir, { recursive: true })
  }
}

function makeCall(page, { on, method, args }) {
  if (on === 'AssetCollector') return page.assets[method](...args)
  const { name, file, block, ...options } = args
  return page[method](...[name, file, block].filter((value) => value !== undefined), options)
}

/** The recordings name a built file by its source. */
function sourcesByUrl(pw, calls) {
  const sources = calls.flatMap(({ args }) => Object.values(args)).filter((value) => /^EXT:/.test(value))
  const urlOf = (source) => {
    const page = pw.createPage()
    page[source.endsWith('.css') ? 'addCssFile' : 'addJsFile'](source)
    return assetsIn(page.inject(DOCUMENT)).head[0]
  }
  return new Map(sources.map((source) => [urlOf(source), source]))
}
