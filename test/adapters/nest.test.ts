import 'reflect-metadata'
import { join } from 'node:path'
import { Catch, Controller, Get, Module, Render, Res } from '@nestjs/common'
import { NestFactory } from '@nestjs/core'
import { FastifyAdapter } from '@nestjs/platform-fastify'
import ejs from 'ejs'
import * as forExpress from 'pagewright/express'
import * as forFastify from 'pagewright/fastify'
import supertest from 'supertest'
import { describe, expect, it, onTestFinished } from 'vitest'
import { assetsIn, DOCUMENT } from '../support/tags.ts'
import { createInstance, documentWith } from './start.ts'

const cacheOptions = { tags: ['news'], key: (request) => request.originalUrl.endsWith('/news') && '' }

const PLATFORMS = {
  async Express(module, pw, views) {
    const app = await NestFactory.create(module, { logger: false })
    app.use(forExpress.pagewright(pw), forExpress.pageCache(cacheOptions))
    return app.setBaseViewsDir(views).setViewEngine('ejs')
  },
  async Fastify(module, pw, views) {
    const app = await NestFactory.create(module, new FastifyAdapter(), { logger: false })
    await app.register(forFastify.pagewright, pw)
    app.getHttpAdapter().getInstance().addHook('preHandler', forFastify.pageCache(cacheOptions))
    app.setViewEngine({ engine: { ejs }, root: views })
    return app
  },
}

/** Decorators are applied by hand, because the tests' transform has none for parameters. */
function createModule() {
  class Pages {
    renders = 0
    home(res) {
      res.assets.addStyleSheet('handler', '/handler.css')
      return {}
    }
    news() {
      return { count: ++this.renders }
    }
    missing(res) {
      res.assets.addStyleSheet('missing', 'missing.css')
      return {}
    }
    throws() {
      return {}
    }
  }
  const { prototype } = Pages
  for (const [name, view] of Object.entries({
    home: 'page',
    news: 'news',
    missing: 'page',
    throws: 'throws',
  })) {
    Res({ passthrough: true })(prototype, name, 0)
    const descriptor = Object.getOwnPropertyDescriptor(prototype, name)
    for (const decorate of [Get(name), Render(`${view}.ejs`)]) decorate(prototype, name, descriptor)
  }
  Controller()(Pages)
  class App {}
  Module({ controllers: [Pages] })(App)
  return App
}

async function start(platform, prefix) {
  const news = `<% asset.css('card.css') %>${documentWith('#<%= count %>#')}`
  const { pw, root } = createInstance({ files: { 'views/news.ejs': news } })
  const app = await PLATFORMS[platform](createModule(), pw, join(root, 'views'))
  const errors = []
  class ErrorPage {
    catch(error, host) {
      errors.push(error)
      app.getHttpAdapter().render(host.switchToHttp().getResponse().status(500), 'error.ejs', {})
    }
  }
  Catch()(ErrorPage)
  app.useGlobalFilters(new ErrorPage())
  if (prefix) app.setGlobalPrefix(prefix)
  await app.listen(0, '127.0.0.1')
  onTestFinished(() => app.close())
  return { pw, errors, request: supertest(await app.getUrl()) }
}

describe.each(Object.keys(PLATFORMS))('NestJS on %s', (platform) => {
  it.each(['', '/shop'])('fills a view and serves its files, with the prefix "%s"', async (prefix) => {
    const { request } = await start(platform, prefix)
    const { head, body } = assetsIn((await request.get(`${prefix}/home`).expect(200)).text)
    expect(head).toEqual(['/handler.css', expect.stringMatching(/^\/_pagewright\/card-/)])
    await request.get(head[1]).expect(200, /color:red/)
    await request
      .get(body[0])
      .expect(200)
      .expect('content-type', /javascript/)
  })

  it('caches a page until its tag is flushed', async () => {
    const { pw, request } = await start(platform)
    const { text } = await request.get('/news').expect(200, /card-.*#1#/s)
    await request.get('/news').expect(200, text)
    await pw.cache.flushByTag('news')
    await request.get('/news').expect(200, /#2#/)
  })

  it.each([
    ['/throws', 'broken view'],
    ['/missing', 'missing.css'],
  ])("gives an exception filter's page only its own assets, at %s", async (path, message) => {
    const { request, errors } = await start(platform)
    const { text } = await request.get(path).expect(500)
    expect(assetsIn(text)).toEqual({ ...assetsIn(DOCUMENT), head: ['/error.css'] })
    expect(errors.map(String)).toEqual([expect.stringContaining(message)])
  })
})
