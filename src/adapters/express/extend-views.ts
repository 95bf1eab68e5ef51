// Express shows neither the locals that an engine gets nor the calls of `app.render()`. So this file relies on its
// internals: the class in the setting `view`, through whose `render` each of them goes.
import { AsyncResource } from 'node:async_hooks'
import { isDeepStrictEqual } from 'node:util'
import type { Locals } from '../../asset-collector/index.ts'
import { ConfigurationError } from '../../base/errors/index.ts'
import { findPageRenderer, getPageRenderer, runWithPage } from '../../page-renderer/index.ts'
import type { Pagewright } from '../../pagewright.ts'
import { createAssetHelpers, pageOfTemplate, registerLoadedEjs } from '../../viewhelpers/index.ts'
import type { ExpressApp, RenderCallback } from './express-types.ts'

interface View {
  readonly engine?: object
  render(this: View, locals: Locals, done: RenderCallback): void
}

/** What Handlebars throws for `{{asset.css …}}` when it does not know our helpers. */
const UNKNOWN_HELPER = /Missing helper: "asset\.|instance of class AssetHelpers/

const extended = new WeakSet<object>()
/** Whose each `asset` in an app's locals is. */
const owners = new WeakMap<object, Pagewright>()

/** Gives `app.render()` the helpers, and has each view of the app tell its page about layouts. */
export function extendViews(app: ExpressApp, pw: Pagewright): void {
  if (extended.has(app)) return
  extended.add(app)
  const helpers = createAssetHelpers(getPageRenderer)
  owners.set(helpers, pw)
  app.locals.asset ??= helpers
  extendViewClass(app)
}

/** The app may choose another class after we were mounted, as Nunjucks does. */
export function extendViewClass(app: ExpressApp): void {
  const prototype = (app.get('view') as { prototype?: View } | undefined)?.prototype
  if (prototype === undefined || extended.has(prototype)) return
  extended.add(prototype)
  const { render } = prototype
  function renderWithPage(this: View, locals: Locals, done: RenderCallback): void {
    // Express has just loaded the engine, perhaps as a copy of its own.
    if (this.engine !== undefined && !extended.has(this.engine)) {
      extended.add(this.engine)
      registerLoadedEjs()
    }
    const owner = findPageRenderer() === undefined ? owners.get(locals.asset as object) : undefined
    if (owner === undefined) renderInOrder(this, render, locals, done)
    else renderAlone(owner, (rendered) => renderInOrder(this, render, locals, rendered), done)
  }
  prototype.render = renderWithPage
}

/**
 * Outside a request, a view gets a page of its own, and comes back with its tags. One that asks for nothing may be a
 * text mail or a PDF, and must not get what listeners add to every page.
 */
function renderAlone(pw: Pagewright, render: (done: RenderCallback) => void, done: RenderCallback): void {
  const page = pw.createDocumentPage()
  const untouched = page.getState()
  // The caller's code goes on without that page.
  const finish = AsyncResource.bind(done)
  const fill: RenderCallback = (error, html) => {
    if (error) return finish(error)
    const { urls: _, ...state } = page.getState()
    if (typeof html !== 'string' || isDeepStrictEqual(state, untouched)) return finish(null, html)
    let filled: string
    try {
      filled = page.inject(html)
    } catch (failure) {
      return finish(failure as Error)
    }
    finish(null, filled)
  }
  runWithPage(page, () => render(fill))
}

function renderInOrder(view: View, render: View['render'], locals: Locals, done: RenderCallback): void {
  const views = locals.asset === undefined ? undefined : pageOfTemplate(locals)?.assets.views
  const end = views?.startRender(locals)
  views?.watch(locals)
  try {
    render.call(view, locals, (error, html) => {
      end?.(html)
      done(error && explain(error), html)
    })
  } catch (error) {
    end?.()
    throw error
  }
}

function explain(error: Error): Error {
  if (!UNKNOWN_HELPER.test(error.message)) return error
  const message =
    'The Handlebars that renders this view does not know the asset helpers. A layout package may bring its own: call ' +
    'registerHandlebars(hbs), or for express-handlebars pass it the result of create().'
  return new ConfigurationError(5004, message, {}, { cause: error })
}
