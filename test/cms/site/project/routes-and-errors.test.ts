import express from 'express'
import request from 'supertest'
import { describe, expect, it } from 'vitest'
import { CONFIG, openProject, printing, SETUP, SITE } from './open-project.ts'

const serving = (site) =>
  request(
    express()
      .use(site)
      .use((_req, res) => res.status(404).send('The app')),
  )

describe('a static route', () => {
  const routed = (route, files) => openProject({ [CONFIG]: `${SITE}routes: [${route}]`, ...files })

  it('sends a file byte for byte', async () => {
    const icon = Buffer.from([0, 255, 254, 128])
    const { site } = await routed('{ route: favicon.ico, type: asset, asset: icon.ico }', {
      'icon.ico': icon,
    })
    expect((await serving(site).get('/favicon.ico').expect(200)).body).toEqual(icon)
  })

  it('shows a page of another type', async () => {
    const feed = 'feed = PAGE\nfeed.typeNum = 9\nfeed.10 = TEXT\nfeed.10.value = news'
    const { get } = await routed("{ route: feed.xml, type: uri, source: 't3://page?uid=1&type=9' }", {
      [SETUP]: printing('value = page') + feed,
    })
    expect(await get('/feed.xml')).toBe('news')
  })

  it('sends the visitor to another server, rather than fetching from it', async () => {
    const { site } = await routed("{ route: a, type: uri, source: 'https://example.org/a' }")
    await serving(site).get('/a').expect(307).expect('Location', 'https://example.org/a')
  })

  it('warns when what it names is not there', async () => {
    const { site, warnings } = await routed('{ route: a, type: asset, asset: .env }', { '.env': 'secret' })
    await serving(site).get('/a').expect(404, 'The app')
    expect(warnings).toEqual([expect.stringContaining('The route "a" of the site "main" gives nothing')])
  })
})

describe('errorHandling', () => {
  const handling = (entry, options) => openProject({ [CONFIG]: `${SITE}errorHandling: [${entry}]` }, options)
  const PAGE = "errorHandler: Page, errorContentSource: 't3://page?uid=17'"

  it('leaves a 404 to the app where there is no handler', async () => {
    await serving((await openProject({})).site)
      .get('/nothing')
      .expect(404, 'The app')
  })

  it('takes any error with the code 0, while the page keeps its own status at its own URL', async () => {
    const { site } = await handling(`{ errorCode: 0, ${PAGE} }`)
    await serving(site).get('/nothing').expect(404, 'Not found')
    await serving(site).get('/members').expect(403, 'Not found')
    await serving(site).get('/not-found').expect(200, 'Not found')
  })

  it('warns of an error page that is hidden', async () => {
    const { site, warnings } = await handling(`{ errorCode: '404', ${PAGE} }`, {
      rows: { pages: [{ uid: 17, hidden: 1 }] },
    })
    await serving(site).get('/nothing').expect(404, 'The app')
    expect(warnings).toEqual([expect.stringContaining('t3://page?uid=17 is no visible page')])
  })

  it("tells shared caches that a guest's refusal is not for members", async () => {
    const { site } = await handling(`{ errorCode: 403, ${PAGE} }`, {
      groups: (req) => req.headers['x-user'] && [1],
    })
    expect((await serving(site).get('/members').expect(403)).headers.vary).toMatch(/Cookie.*x-user/i)
    await serving(site).get('/members').set('X-User', 'ann').expect(200, 'Members')
  })

  it('sends only guests to the login page', async () => {
    const { site } = await handling(
      "{ errorCode: 403, errorHandler: LoginRedirect, loginRedirectTarget: 't3://page?uid=4' }",
    )
    expect((await site.render('/members')).status).toBe(302)
    expect((await site.render('/members', { groups: [7] })).status).toBe(403)
  })

  it('calls the user function that stands for a PHP handler', async () => {
    const userFunctions = { 'Acme\\Errors': (status) => `<p>Sorry: ${status}</p>` }
    const { site } = await handling(
      "{ errorCode: 404, errorHandler: PHP, errorPhpClassFQCN: 'Acme\\Errors' }",
      { userFunctions },
    )
    await serving(site).get('/nothing').expect(404, '<p>Sorry: 404</p>')
  })
})
