// LiquidJS renders what a template has outside its blocks first, and the layout then. This file relies on its internals:
// the class of the `layout` tag, its `templates`, and the register `blocks`, which holds a function for each block.
import { pageOfTemplate } from './page-of-template.ts'

type RenderBlock = (...args: unknown[]) => unknown

interface LayoutContext {
  environments: unknown
  getRegister(name: 'blocks', fallback: object): Record<string, RenderBlock>
}

interface LayoutTag {
  readonly file: unknown
  readonly templates: readonly unknown[]
  render(context: LayoutContext, emitter: unknown): unknown
}

export type LayoutTagClass = new (...args: never[]) => LayoutTag

/** A `layout` tag after which the layout's assets stand before those of the template. */
export function orderedLayoutTag(Layout: LayoutTagClass): LayoutTagClass {
  return class extends Layout {
    override *render(context: LayoutContext, emitter: unknown): Generator {
      const views = this.file === undefined ? undefined : pageOfTemplate(context.environments)?.assets.views
      if (views === undefined) return yield super.render(context, emitter)
      const view = views.open()
      let end: (() => void) | undefined
      const atEndOfTemplate = {
        render(): void {
          end = views.startLayout(view)
          const blocks = context.getRegister('blocks', {})
          for (const [name, render] of Object.entries(blocks)) {
            blocks[name] = function* (...args) {
              const endBlock = view.startBlock()
              yield render(...args)
              endBlock()
            }
          }
        },
      }
      const tag = Object.create(this, { templates: { value: [...this.templates, atEndOfTemplate] } })
      try {
        return yield super.render.call(tag, context, emitter)
      } finally {
        end?.()
      }
    }
  }
}
