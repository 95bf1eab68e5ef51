import { readFileSync } from 'node:fs'
import { createPagewright, getAssetCollector } from 'pagewright'
import { MemoryStore } from 'pagewright/cache'
import { createFluid } from 'pagewright/fluid'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { createPage } from '../support/create-page.ts'
import { createProject, writeFiles } from '../support/project.ts'
import { assetsIn, DOCUMENT } from '../support/tags.ts'

const styles = (page) => [...page.assets.getStyleSheets().keys()]
const never = () => expect.unreachable('It should have been a hit.')
const declaring = (name) => async () => {
  await new Promise(setImmediate)
  getAssetCollector().addStyleSheet(name, `/${name}.css`)
  return name
}

describe('page.cached()', () => {
  it('repeats removals on the page, and keeps what was added again after one', async () => {
    const { pw } = createPage()
    const render = ({ assets }) => {
      assets.removeStyleSheet('a').removeStyleSheet('b').addStyleSheet('b', '/b.css')
      return ''
    }
    for (const inner of [render, never]) {
      const page = pw.createPage()
      for (const name of ['a', 'b', 'c']) page.assets.addStyleSheet(name, `/${name}.css`)
      await page.cached('outer', { ttl: 0 }, (outer) => outer.cached('inner', {}, inner))
      expect(styles(page)).toEqual(['c', 'b'])
    }
  })

  it('brings an asset to another page, though the first page had it already', async () => {
    const { pw, page } = createPage()
    page.assets.addStyleSheet('card', '/card.css')
    await page.cached('a', {}, declaring('card'))
    const other = pw.createPage()
    expect(await other.cached('a', {}, never)).toBe('card')
    expect(assetsIn(other.inject(DOCUMENT)).head).toEqual(['/card.css'])
  })

  it('gives current URLs after a rebuild', async () => {
    const cache = { store: new MemoryStore() }
    const { root, page } = createPage({ 'card.css': 'a{color:red}' }, { cache })
    await page.cached('a', {}, (fragment) => fragment.addCssFile('card.css') && '')
    const [oldUrl] = assetsIn(page.inject(DOCUMENT)).head
    writeFiles(root, { 'card.css': 'a{color:blue}' })
    const later = createPagewright({ root, cache }).createPage()
    await later.cached('a', {}, never)
    expect(assetsIn(later.inject(DOCUMENT)).head).toEqual([expect.stringContaining('card')])
    expect(later.inject(DOCUMENT)).not.toContain(oldUrl)
  })

  it('keeps simultaneous fragments apart', async () => {
    const { pw, page } = createPage()
    await Promise.all(['a', 'b'].map((key) => page.cached(key, {}, declaring(key))))
    const other = pw.createPage()
    await other.cached('b', {}, never)
    expect([styles(page), styles(other)]).toEqual([['a', 'b'], ['b']])
  })

  it('takes on the declarations, tags and lifetime of a nested hit', async () => {
    const { pw, page } = createPage()
    await pw.createPage().cached('inner', { ttl: 60, tags: ['news'] }, declaring('inner'))
    await page.cached('outer', { ttl: 3600 }, () => page.cached('inner', {}, never))
    const other = pw.createPage()
    await other.cached('outer', {}, never)
    expect([styles(other), other.getCacheTags()]).toEqual([['inner'], ['news']])
    vi.setSystemTime(Date.now() + 61_000)
    onTestFinished(() => vi.useRealTimers())
    expect(await other.cached('outer', {}, () => 'new')).toBe('new')
  })

  it.each([
    ['disableCache()', (fragment) => fragment.disableCache() && ''],
    ['the nonce', (fragment) => `<script nonce="${fragment.getNonce()}"></script>`],
  ])('neither stores nor shares what contains a fragment with %s', async (_, inner) => {
    const { pw } = createPage({}, { csp: 'nonce' })
    const visit = (name) =>
      pw.createPage().cached('a', {}, async (a) => name + (await a.cached('b', {}, inner)))
    const answers = [...(await Promise.all([visit('A'), visit('B')])), await visit('C')]
    expect(answers.map((html) => html[0])).toEqual(['A', 'B', 'C'])
  })

  it('leaves nothing on the page when it fails', async () => {
    const { page } = createPage()
    const forgetful = (fragment) => void fragment.assets.addStyleSheet('a', '/a.css')
    await expect(page.cached('a', {}, forgetful)).rejects.toMatchObject({ code: 8025 })
    expect(styles(page)).toEqual([])
  })
})

describe('holes', () => {
  it('render for each caller with their own assets, through nested fragments', async () => {
    const { pw } = createPage()
    let visits = 0
    pw.holes.define('visit', (_, { label }) => declaring(`${label}${++visits}`)())
    const outer = vi.fn((a) => a.cached('b', {}, async (b) => `[${await b.hole('visit', { label: 'v' })}]`))
    const pages = [pw.createPage(), pw.createPage()]
    const answers = await Promise.all(pages.map((page) => page.cached('a', {}, outer)))
    expect(answers.toSorted()).toEqual(['[v1]', '[v2]'])
    expect(pages.map((page) => `[${styles(page)}]`)).toEqual(answers)
    expect(outer).toHaveBeenCalledOnce()
  })

  it("leave a visitor's text alone, even a real marker from another request", async () => {
    const { pw, page } = createPage()
    pw.holes.define('card', declaring('card'))
    let marker
    await page.cached('a', {}, async (fragment) => {
      marker = await fragment.hole('card')
      return marker
    })
    const other = pw.createPage()
    const comment = async (fragment) => (await fragment.hole('card')) && marker
    expect(await other.cached('b', {}, comment)).toBe(marker)
    expect(await other.cached('b', {}, never)).toBe(marker)
    expect(styles(other)).toEqual([])
  })

  it('are an error when unknown or escaped', async () => {
    const { pw, page } = createPage()
    pw.holes.define('cart', () => '')
    await expect(page.hole('crat')).rejects.toMatchObject({ code: 8022 })
    const escaping = async (fragment) => (await fragment.hole('cart')).replace('<', '&lt;')
    await expect(page.cached('a', {}, escaping)).rejects.toMatchObject({ code: 8023 })
  })
})

describe('a stored entry', () => {
  const stored = readFileSync(new URL('stored-fragment.json', import.meta.url), 'utf8')

  async function open(text) {
    const store = new MemoryStore()
    await store.set('a', text, { milliseconds: 60_000, tags: [] })
    const { pw, page } = createPage({}, { cache: { store } })
    pw.holes.define('name', (_, { fallback }) => fallback)
    return [await page.cached('a', {}, () => 'miss'), styles(page), page.getTitle()]
  }

  it('of format 1 opens', async () => {
    expect(await open(stored)).toEqual(['<p>Hello, guest</p>', ['card'], 'News'])
  })

  it.each([
    ['is cut short', stored.slice(0, 200)],
    ['has another format', stored.replace('"version": 1', '"version": 2')],
    ['has a damaged asset', stored.replace('"/card.css"', '7')],
    ['has an unknown hole', stored.replace('"name"', '"gone"')],
  ])('that %s is a miss', async (_, text) => {
    expect(await open(text)).toEqual(['miss', [], undefined])
  })
})

describe('in Fluid', () => {
  const TEASER = `<f:cache key="teaser" ttl="60" tags="news, home"><f:asset.css identifier="card" href="/card.css" />{title}<f:cache.hole arguments="{of: title}">|{user} of {of}</f:cache.hole></f:cache>`

  function createProcess(root, store) {
    const pw = createPagewright({ root, cache: { store } })
    const fluid = createFluid({ root, templateRootPaths: ['.'] })
    return async (variables) => {
      const page = pw.createPage()
      return [await fluid.render('Home', variables, { page }), styles(page), page.getCacheTags()]
    }
  }

  it("serves another engine, whose holes see this request's variables", async () => {
    const [root, store] = [createProject({ 'Home.html': TEASER }), new MemoryStore()]
    const declared = [['card'], ['news', 'home']]
    const first = await createProcess(root, store)({ title: '<A>', user: 'Ann' })
    expect(first).toEqual(['&lt;A&gt;|Ann of &lt;A&gt;', ...declared])
    const second = await createProcess(root, store)({ title: 'B', user: '<Bob>' })
    expect(second).toEqual(['&lt;A&gt;|&lt;Bob&gt; of &lt;A&gt;', ...declared])
  })

  it('misses when the template of a hole has changed', async () => {
    const [root, store] = [createProject({ 'Home.html': TEASER }), new MemoryStore()]
    await createProcess(root, store)({ title: 'A', user: 'Ann' })
    writeFiles(root, { 'Home.html': `!${TEASER}` })
    expect((await createProcess(root, store)({ title: 'B', user: 'Bob' }))[0]).toBe('!B|Bob of B')
  })

  it('only prints without a page', async () => {
    expect(
      await createFluid().renderString(TEASER.replace(/<f:asset.*?>/, ''), { title: 'A', user: 'U' }),
    ).toBe('A|U of A')
  })
})
