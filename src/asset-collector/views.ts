import type { Asset } from './asset.ts'
import type { OrderedAssets } from './ordered-assets.ts'
import { ViewOrder } from './view-order.ts'

/** What a template is rendered with. Layout packages hand the view's HTML to the layout as `body`. */
export type Locals = { readonly body?: unknown; readonly [name: string]: unknown }

/** One call of a framework's `render`, in which an engine may go on from the view to its layouts. */
interface Render {
  readonly order: ViewOrder
  locals: Locals | undefined
  readonly bodies: unknown[]
  /** Another ran at the same time. */
  isAccompanied: boolean
}

/** The views that render into one collector. It finds out when a layout begins. */
export class Views {
  readonly #assets: OrderedAssets
  readonly #open: ViewOrder[] = []
  /** In the order in which they began. Express ends each a tick late, so even synchronous ones overlap. */
  readonly #running: Render[] = []
  /** Stands in while no framework renders. */
  #code: Render | undefined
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
    for (const other of this.#renders()) this.#endLayout(other.order)
    this.#code = undefined
    const inner = locals && this.#findInside(locals)
    const order = inner ?? this.open()
    const render = { order, locals: undefined, bodies: [locals?.body], isAccompanied: false }
    if (this.#running.push(render) > 1) for (const each of this.#running) each.isAccompanied = true
    if (inner !== undefined) this.startLayout(order)
    return (html) => {
      const index = this.#running.indexOf(render)
      if (index === -1) return
      this.#running.splice(index, 1)
      this.#endLayout(order)
      if (typeof html === 'string') this.#finished.push({ html, order })
    }
  }

  /** Like `startRender`, around code that may call an engine itself, or may start renders of a framework. */
  startCode(): () => void {
    const order = this.open()
    this.#code = { order, locals: undefined, bodies: [], isAccompanied: false }
    return () => {
      this.#code = undefined
      this.#endLayout(order)
    }
  }

  /** The locals of the render's first template. A layout package may put a `body` into them later. */
  watch(locals: Locals): void {
    const render = this.#renders().at(-1)
    if (render === undefined || render.locals !== undefined) return
    render.locals = locals
    render.bodies.push(locals.body)
  }

  /** The `body` that the template at the top of a render has now. Of several renders, it is taken for the last one's. */
  noteBody(body: unknown): void {
    const renders = this.#renders()
    const last = renders.at(-1)
    if (last !== undefined && !renders.some(({ bodies }) => bodies.includes(body))) this.#takeBody(last, body)
  }

  /** The render goes on to another template of its own accord, which can only be a layout. Of two, either may be meant. */
  noteNextTemplate(): void {
    const [render] = this.#running
    if (render !== undefined && !render.isAccompanied) this.startLayout(render.order)
  }

  beforeDeclaration(): void {
    for (const render of this.#renders()) this.#takeBody(render, render.locals?.body)
  }

  afterDeclaration(asset: Asset): void {
    for (const order of this.#open) order.note(asset)
  }

  #renders(): readonly Render[] {
    return this.#code === undefined ? this.#running : [this.#code]
  }

  #takeBody({ bodies, order }: Render, body: unknown): void {
    if (typeof body !== 'string' || bodies.includes(body)) return
    bodies.push(body)
    this.startLayout(order)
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
    return this.#finished.find(({ html }) => html !== '' && values.includes(html))?.order
  }
}
