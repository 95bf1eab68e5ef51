import type { Asset } from './asset.ts'
import { type OrderedAssets, ViewOrder } from './view-order.ts'

/** What a template is rendered with. Layout packages hand the view's HTML to the layout as `body`. */
export type Locals = { readonly body?: unknown; readonly [name: string]: unknown }

/** One call of a framework's `render`, in which an engine may go on from the view to its layouts. */
interface Render {
  readonly order: ViewOrder
  locals: Locals | undefined
  readonly bodies: unknown[]
}

/** The views that render into one collector. It finds out when a layout begins. */
export class Views {
  readonly #assets: OrderedAssets
  readonly #open: ViewOrder[] = []
  /** Present while exactly one runs. Of two at a time, nobody can tell whose assets are whose. */
  #render: Render | undefined
  #running = 0
  readonly #finished: { readonly html: string; readonly order: ViewOrder }[] = []

  constructor(assets: OrderedAssets) {
    this.#assets = assets
  }

  /** For an engine that tells us itself when the layout of a template begins. */
  open(): ViewOrder {
    return new ViewOrder(this.#assets)
  }

  /** A layout begins around what came since `order` was opened, and lasts until the result is called. */
  startLayout(order: ViewOrder): () => void {
    order.startLayout()
    if (!this.#open.includes(order)) this.#open.push(order)
    return () => this.#endLayout(order)
  }

  /** A framework renders a view, until the result is called. It is a layout if it gets the HTML of an earlier one. */
  startRender(locals?: Locals): (html?: unknown) => void {
    if (this.#render !== undefined) this.#endLayout(this.#render.order)
    const inner = locals && this.#findInside(locals)
    const order = inner ?? this.open()
    const render = { order, locals: undefined, bodies: [locals?.body] }
    this.#render = this.#running++ === 0 ? render : undefined
    if (inner !== undefined) this.startLayout(order)
    let isOver = false
    return (html) => {
      if (isOver) return
      isOver = true
      this.#running--
      this.#render = undefined
      this.#endLayout(order)
      if (typeof html === 'string' && html !== '') this.#finished.push({ html, order })
    }
  }

  /** Like `startRender`, around code that may call an engine itself, or may start renders of a framework. */
  startCode(): () => void {
    const order = this.open()
    this.#render = { order, locals: undefined, bodies: [] }
    return () => {
      this.#render = undefined
      this.#endLayout(order)
    }
  }

  /** The locals of the render's first template. A layout package may put a `body` into them later. */
  watch(locals: Locals): void {
    if (this.#render === undefined || this.#render.locals !== undefined) return
    this.#render.locals = locals
    this.#render.bodies.push(locals.body)
  }

  /** The `body` that the template at the top of this render has now. */
  noteBody(body: unknown): void {
    const render = this.#render
    if (typeof body !== 'string' || render === undefined || render.bodies.includes(body)) return
    render.bodies.push(body)
    this.startLayout(render.order)
  }

  /** The render goes on to another template of its own accord, which can only be a layout. */
  noteNextTemplate(): void {
    if (this.#render !== undefined) this.startLayout(this.#render.order)
  }

  beforeDeclaration(): void {
    this.noteBody(this.#render?.locals?.body)
  }

  afterDeclaration(asset: Asset): void {
    for (const order of this.#open) order.note(asset)
  }

  #endLayout(order: ViewOrder): void {
    const index = this.#open.indexOf(order)
    if (index === -1) return
    this.#open.splice(index, 1)
    order.endLayout()
  }

  #findInside(locals: Locals): ViewOrder | undefined {
    if (this.#finished.length === 0) return undefined
    // express-ejs-layouts cuts blocks and tags out of the body, and is known by this function.
    if (typeof locals.defineContent === 'function') return this.#finished.at(-1)?.order
    const values = Object.values(locals)
    return this.#finished.find(({ html }) => values.includes(html))?.order
  }
}
