import { defineViewHelper, type ViewHelper, type ViewHelpers } from '../../fluid/index.ts'
import type { Attributes } from '../../html/index.ts'
import { AssetHelpers } from '../asset/asset-helpers.ts'

function hint(name: 'preload' | 'preconnect'): ViewHelper {
  return defineViewHelper({
    arguments: { href: { type: 'string', required: true } },
    additionalArguments: true,
    escapeOutput: false,
    render: ({ href }, context) =>
      new AssetHelpers(() => context.page, context.file)[name](
        href,
        context.additionalArguments as Attributes,
      ),
  })
}

/** `f:asset.preload` and `f:asset.preconnect`. Their other arguments are attributes. */
export const hintViewHelpers: ViewHelpers = {
  'asset.preload': hint('preload'),
  'asset.preconnect': hint('preconnect'),
}
