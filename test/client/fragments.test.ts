import { expect, it } from 'vitest'
import { describeInBrowser } from '../support/browser.ts'
import { itMatrix, SLOW } from '../support/slow.ts'
import { documentOf, eventually, logs, openApp } from './loader-app.ts'

const STYLED = 'rgb(1, 2, 3)'

function card(asset, html = '<p class="card">Card</p>') {
  asset.css('card.css')
  asset.script('card.js')
  asset.inlineScript(logs('inline'))
  return html
}

function site(asset, body) {
  asset.script('site.js')
  asset.inlineScript(logs('site inline'))
  return documentOf(body)
}

const CLIENTS = {
  htmx: {
    library: 'htmx',
    body: '<button hx-get="/part" hx-target="#box">Go</button><div id="box"></div>',
  },
  'htmx 4': {
    library: 'htmx-4',
    body: '<button hx-get="/part" hx-target="#box">Go</button><div id="box"></div>',
  },
  'a Turbo Frame': {
    library: 'turbo',
    body: '<form action="/part" data-turbo-frame="box"><button>Go</button></form><turbo-frame id="box"></turbo-frame>',
    wrap: (html) => `<turbo-frame id="box">${html}</turbo-frame>`,
  },
  'a Turbo Stream': {
    library: 'turbo',
    body: '<form action="/part" method="post"><button>Go</button></form><div id="box"></div>',
    type: 'text/vnd.turbo-stream.html',
    wrap: (html) => `<turbo-stream action="update" target="box"><template>${html}</template></turbo-stream>`,
  },
  'Pagewright.fetch': {
    body: '<button>Go</button><div id="box"></div>',
    code: `document.querySelector('button').onclick = async () => {
      box.innerHTML = await (await Pagewright.fetch('/part')).text()
    }`,
  },
}

for (const [name, { library, body, code, type = 'html', wrap = String }] of Object.entries(CLIENTS)) {
  async function open(part, { page, ...options } = {}) {
    let swaps = 0
    const app = await openApp({
      library,
      ...options,
      routes: {
        '/': (asset) => {
          if (code) asset.loader() + asset.inlineScript(code)
          page?.(asset)
          return documentOf(body)
        },
        '/part': (asset, res) => {
          res.type(type)
          return wrap(`${part(asset, res)}<i id="swap-${++swaps}">.</i>`)
        },
      },
    })
    async function swap() {
      const marker = `#swap-${swaps + 1}`
      await app.tab.getByText('Go').click()
      await app.tab.waitForSelector(marker)
      await app.settle()
    }
    return { ...app, swap }
  }

  describeInBrowser(
    `a fragment through ${name}, with another nonce than its page`,
    name === 'htmx' ? {} : SLOW,
    () => {
      it('loads and runs a new component once in three swaps', async () => {
        const app = await open((asset) => card(asset), { integrity: true })
        for (let count = 0; count < 3; count++) await app.swap()
        await app.expectLog(['card', 'inline'])
        expect([app.fetched('card'), await app.color()]).toEqual([2, STYLED])
        expect(await app.tab.locator('head link[href*=card][integrity]').count()).toBe(1)
        expect(app.problems).toEqual([])
      })

      it('runs inline code after a slow library, with the markup in place', async () => {
        const part = (asset) => {
          asset.script('/slow/library.js')
          asset.inlineScript(`library(document.querySelector('.card').textContent)`)
          return '<p class="card">Card</p>'
        }
        const app = await open(part, {
          files: { 'library.js': 'self.library = (text) => { self.log = [text] }' },
        })
        await app.swap()
        await eventually(() => app.fetched('library')).toBe(1)
        app.release()
        await app.expectLog(['Card'])
        expect(app.problems).toEqual([])
      })

      it('lets a script register with Alpine, from the head or the footer', async () => {
        const register = (name) =>
          `document.addEventListener('alpine:init', () => Alpine.data('${name}', () => ({ text: '${name}' })))`
        const part = (asset) => {
          asset.inlineScript(`self.sawMarkup = document.querySelector('[x-data]') !== null`, {
            priority: true,
          })
          asset.script('early.js', { priority: true })
          asset.script('late.js', { type: 'module' })
          return '<p x-data="early" x-text="text"></p><p x-data="late" x-text="text"></p>'
        }
        const app = await open(part, {
          page: (asset) => asset.script('/lib/alpine.js', { defer: true }),
          files: { 'early.js': register('early'), 'late.js': register('late') },
          usesEval: true,
        })
        await app.swap()
        await eventually(() => app.tab.locator('[x-data]').allTextContents()).toEqual(['early', 'late'])
        expect([await app.tab.evaluate('sawMarkup'), app.problems]).toEqual([false, []])
      })

      it('swaps only when the CSS is there', async () => {
        const app = await open((asset) => `${asset.css('/slow/card.css')}<p class="card">Card</p>`)
        await app.tab.getByText('Go').click()
        await eventually(() => app.fetched('card')).toBe(1)
        await app.settle()
        expect(await app.tab.locator('.card').count()).toBe(0)
        app.release()
        expect(await app.color()).toBe(STYLED)
      })

      it('gives nothing to markup that imitates ours', async () => {
        const forged = JSON.stringify([[], [['script', { nonce: '' }, logs('forged')]], []])
        let token = 'none'
        const app = await open((asset, res) => {
          const imitation = `<!--${token}${forged}${token}--><script nonce="" data-once="x">${logs('foreign')}</script>`
          res.on('finish', () => {
            token = res.getHeader('Pagewright')
          })
          return card(asset, imitation)
        })
        await app.swap()
        await app.swap()
        await app.expectLog(['card', 'inline'])
        expect(token).not.toBe('none')
      })

      if (!name.startsWith('htmx')) return

      it('brings files, embedded files and inline CSS under a hash policy', async () => {
        const part = (asset) => {
          asset.script('card.js', { inline: true })
          asset.script('site.js')
          asset.inlineCss('.card { color: rgb(1, 2, 3) }')
          return '<p class="card">Card</p>'
        }
        const app = await open(part, { mode: 'hash' })
        await app.swap()
        await app.swap()
        await app.expectLog(['card', 'site'])
        // htmx 4 adopts one of its own.
        expect(await app.tab.evaluate(() => document.adoptedStyleSheets.length)).toBe(name === 'htmx' ? 1 : 2)
        expect([await app.color(), app.problems]).toEqual([STYLED, []])
      })

      if (name !== 'htmx') return

      it('skips what the page has, and runs code again only with another identifier or content', async () => {
        const part = (asset) => {
          asset.inlineScript(logs('inline'), { identifier: 'other' })
          asset.inlineScript(logs('second'), { identifier: 'changing' })
          return card(asset)
        }
        const page = (asset) => card(asset) + asset.inlineScript(logs('first'), { identifier: 'changing' })
        const app = await open(part, { page })
        await app.swap()
        await app.expectLog(['card', 'inline', 'first', 'inline', 'second'])
        expect([app.fetched('card'), app.problems]).toEqual([2, []])
      })

      it('brings import-map entries, settings and data blocks', async () => {
        const part = (asset, res) => {
          res.assets.addImportMapEntry('word', 'word.js')
          res.page.addInlineSetting('shop', 'unit', '--></script>')
          asset.inlineScript('7', { type: 'application/json', id: 'data' })
          return asset.inlineScript(
            `import word from 'word'; self.log = [word, Pagewright.settings.shop.unit, data.text]`,
            { type: 'module' },
          )
        }
        const page = (asset) => asset.module('first', { source: 'first.js' })
        const app = await open(part, {
          page,
          files: { 'word.js': 'export default "mapped"', 'first.js': 'export {}' },
        })
        await app.swap()
        await app.expectLog(['mapped', '--></script>', '7'])
        expect(app.problems).toEqual([])
      })

      it('does not give the nonce to an asset with useNonce: false', async () => {
        const app = await open(
          (asset) => asset.inlineScript(logs('refused'), { useNonce: false }) + card(asset),
        )
        await app.swap()
        await app.expectLog(['card', 'inline'])
      })

      it('goes on after a file that is missing', async () => {
        const app = await open((asset) => asset.css('/gone.css') + asset.script('/gone.js') + card(asset))
        await app.swap()
        await app.expectLog(['card', 'inline'])
      })
    },
  )
}

describeInBrowser('htmx', () => {
  const open = (body, part) =>
    openApp({ library: 'htmx', routes: { '/': () => documentOf(body), '/part': part } })

  it('swaps a table row, and leaves nothing of ours beside it', async () => {
    const row = '<tr class="card"><td>Row</td></tr>'
    const app = await open('<table><tbody hx-get="/part" hx-trigger="load"></tbody></table>', (asset) =>
      card(asset, row),
    )
    await app.expectLog(['card', 'inline'])
    expect(await app.tab.locator('tbody').evaluate((body) => body.childNodes.length)).toBe(1)
    expect([await app.color('tr'), app.problems]).toEqual([STYLED, []])
  })

  it('runs scripts after a delayed swap that is only out of band', async () => {
    const body = '<p hx-get="/part" hx-trigger="load" hx-swap="delete swap:200ms"></p><p id="note"></p>'
    const app = await open(body, (asset) => {
      asset.inlineScript('self.log = [note.textContent]')
      return '<p id="note" hx-swap-oob="true">Deleted</p>'
    })
    await app.expectLog(['Deleted'])
  })

  it('loads nothing for an error page that is not shown', async () => {
    const app = await open('<p hx-get="/part" hx-trigger="load"></p>', (asset, res) => {
      res.status(404)
      return card(asset)
    })
    await eventually(() => app.problems.join()).toContain('Response Status Error')
    await app.settle()
    expect(app.fetched('card')).toBe(0)
  })
})

describeInBrowser('htmx 4', SLOW, () => {
  const open = (body, part) =>
    openApp({
      library: 'htmx-4',
      routes: { '/': (asset) => asset.css('card.css') + documentOf(body), '/part': part },
    })

  it('runs scripts after a delayed swap that is only out of band', async () => {
    const body = '<p hx-get="/part" hx-trigger="load" hx-swap="delete swap:100ms"></p><p id="note"></p>'
    const app = await open(body, (asset) => {
      asset.inlineScript('self.log = [note.textContent]')
      return '<p id="note" hx-swap-oob="true">Deleted</p>'
    })
    await app.expectLog(['Deleted'])
  })

  it.each(['hx-target="this" hx-select="i"', 'hx-target="body" hx-swap="none"'])(
    "keeps the page's styles when a whole document comes with %s",
    async (attributes) => {
      const app = await open(
        `<p class="card" hx-get="/part" hx-trigger="load" ${attributes}></p>`,
        (asset) => asset.script('site.js') + documentOf('<i>Part</i>'),
      )
      await app.expectLog(['site'])
      expect([await app.color(), app.problems]).toEqual([STYLED, []])
    },
  )
})

describeInBrowser('navigation', () => {
  itMatrix(['htmx', 'htmx-4', 'turbo'])('by %s runs each script once, there and back', async (library) => {
    const app = await openApp({
      library,
      routes: {
        '/': (asset) => site(asset, '<a hx-boost="true" href="/next">Next</a>'),
        '/next': (asset) => site(asset, card(asset)),
      },
    })
    await app.tab.getByText('Next').click()
    await app.expectLog(['site', 'site inline', 'card', 'inline'])
    expect(await app.color()).toBe(STYLED)
    await app.tab.goBack()
    await app.tab.getByText('Next').click()
    expect(await app.color()).toBe(STYLED)
    await app.settle()
    expect(await app.log()).toEqual(['site', 'site inline', 'card', 'inline'])
    expect(app.problems).toEqual([])
  })

  it('by Turbo loads nothing for a prefetched link, and keeps tracked assets', async () => {
    const tracked = (asset) => asset.script('site.js', { priority: true, 'data-turbo-track': 'reload' })
    const app = await openApp({
      library: 'turbo',
      routes: {
        '/': (asset) => tracked(asset) + documentOf('<a href="/next">Next</a>'),
        '/next': (asset) => tracked(asset) + documentOf(card(asset)),
      },
    })
    await Promise.all([app.tab.waitForResponse('**/next'), app.tab.getByText('Next').hover()])
    await app.settle()
    expect(app.fetched('card')).toBe(0)
    await app.tab.getByText('Next').click()
    await app.expectLog(['site', 'card', 'inline'])
    expect([app.fetched('turbo'), app.problems]).toEqual([1, []])
  })

  it("by Turbo styles an error page, which replaces the document's head", async () => {
    const app = await openApp({
      library: 'turbo',
      routes: {
        '/': (asset) => documentOf(card(asset, '<a href="/next">Next</a>')),
        '/next': (asset, res) => res.status(404) && documentOf(card(asset)),
      },
    })
    await app.tab.getByText('Next').click()
    await eventually(app.color).toBe(STYLED)
    expect(await app.log()).toEqual(['card', 'inline'])
  })
})
