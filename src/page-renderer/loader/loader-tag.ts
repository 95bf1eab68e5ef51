import { allowsScript } from '../csp/policy.ts'
import type { MarkupSettings, RenderTarget } from '../markup/render-target.ts'
import type { ElementWriter } from '../tags/element-writer.ts'
import { type LoaderVariant, loaderCode, loaderFile } from './loader-code.ts'
import { findOwnPolicies } from './own-head.ts'
import type { LoaderPlan } from './plan.ts'

/** Writes the loader into a document: inline, or as a file where the app's own policy refuses that. */
export class LoaderTag {
  readonly #variant: LoaderVariant
  readonly #elements: ElementWriter
  readonly #url: string | undefined

  constructor(app: MarkupSettings, target: RenderTarget, elements: ElementWriter, variant: LoaderVariant) {
    this.#variant = variant
    this.#elements = elements
    const { page, policy, trace } = target
    const response = page.findForeignPolicies?.()
    const policies = [...(response?.policies ?? []), ...findOwnPolicies(target.head(), page.content)]
    const allows = (kind: 'inline' | 'file'): boolean =>
      policies.every((text) => allowsScript(text, kind, policy?.nonce))
    if (policies.length === 0 && app.csp === undefined) page.hasInlineLoader = true
    if (allows('inline')) return
    if (response !== undefined && allows('file')) this.#url = response.folder + loaderFile(variant).name
    else {
      const problem =
        "This page's Content Security Policy blocks Pagewright's loader, so lazy scripts and the assets of fragments " +
        "will not load. Set the option csp, pass your nonce to page.setNonce(), or allow 'self' in script-src."
      app.warnings?.report(problem, trace)
    }
  }

  /** The loader, and what it is to know of its page. In an attribute, that leaves the code's hash the same. */
  writeLoader(plan: LoaderPlan): string {
    const attributes = { 'data-plan': plan.toString() }
    return this.#url === undefined
      ? this.#elements.inline('script', loaderCode(this.#variant), attributes)
      : this.#elements.script({ url: this.#url }, attributes)
  }

  /** Tells the running loader more. A data block would not do: a visitor's markup could imitate it. */
  writePlan(plan: LoaderPlan): string {
    return this.#url === undefined
      ? this.#elements.inline('script', `Pagewright.load(${plan})`)
      : this.writeLoader(plan)
  }
}
