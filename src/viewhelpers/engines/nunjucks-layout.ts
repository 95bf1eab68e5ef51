// Nunjucks runs what a template has outside its blocks first, and the template that it extends then. This file relies on
// its internals: only `extends` calls `getTemplate` with `eagerCompile` and a callback, the result's `rootRenderFunc` is
// called last, and blocks are reached through the context's `getBlock` and `getSuper`.
import type { ViewOrder, Views } from '../../asset-collector/index.ts'
import { findPageRenderer } from '../../page-renderer/index.ts'

type Done<Result> = (error: unknown, result?: Result) => void
type Render = (env: unknown, context: Context, frame: unknown, runtime: unknown, done: Done<string>) => void

interface Template {
  readonly blocks: Record<string, Render>
  readonly rootRenderFunc: Render
}

interface Context {
  /** By name, from the innermost template outwards. */
  readonly blocks: Record<string, Render[]>
  getBlock(name: string): Render
  getSuper(
    env: unknown,
    name: string,
    block: Render,
    frame: unknown,
    runtime: unknown,
    done: Done<string>,
  ): void
}

export interface TemplateLoader {
  getTemplate(name: unknown, eagerCompile?: unknown, ...rest: unknown[]): unknown
}

/** Has a layout's assets stand before those of a template that asks for some outside its blocks. */
export function orderLayouts(environment: TemplateLoader): void {
  const { getTemplate } = environment
  environment.getTemplate = function (name, eagerCompile, ...rest) {
    const [from, ignoreMissing, done] = rest as [unknown, unknown, Done<Template> | undefined]
    const views = eagerCompile === true && done ? findPageRenderer()?.assets.views : undefined
    if (views === undefined) return getTemplate.call(this, name, eagerCompile, ...rest)
    const loaded: Done<Template> = (error, layout) => done?.(error, layout && asLayout(layout, views))
    return getTemplate.call(this, name, eagerCompile, from, ignoreMissing, loaded)
  }
}

/** The compiled template is shared by all requests, so it stays as it is. */
function asLayout(layout: Template, views: Views): Template {
  const view = views.open()
  const rootRenderFunc: Render = (env, context, frame, runtime, done) => {
    const end = views.startLayout(view)
    // Calls that all stand in blocks have the order of the document, which their author can see and may rely on.
    if (view.hasInnerAssets) followBlocks(context, layout, view)
    else end()
    layout.rootRenderFunc(env, context, frame, runtime, after(end, done))
  }
  return Object.create(layout, { rootRenderFunc: { value: rootRenderFunc } })
}

/** The view's blocks must stay behind what it asked for outside them. What `super()` brings is the layout's. */
function followBlocks(context: Context, layout: Template, view: ViewOrder): void {
  const { getBlock, getSuper, blocks } = context
  const ofView = new Set(Object.values(blocks).flat())
  for (const block of Object.values(layout.blocks)) ofView.delete(block)
  const start = (name: string, index: number): (() => void) =>
    view.startBlock(ofView.has(blocks[name]?.[index] as Render))
  context.getBlock = (name) => {
    const render = getBlock.call(context, name)
    return (env, inner, frame, runtime, done) =>
      render(env, inner, frame, runtime, after(start(name, 0), done))
  }
  context.getSuper = (env, name, block, frame, runtime, done) => {
    const end = start(name, (blocks[name] ?? []).indexOf(block) + 1)
    getSuper.call(context, env, name, block, frame, runtime, after(end, done))
  }
}

function after(end: () => void, done: Done<string>): Done<string> {
  return (error, html) => {
    end()
    done(error, html)
  }
}
