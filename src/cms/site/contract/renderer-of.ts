import { UsageError } from '../../../base/errors/index.ts'
import type { Services } from '../../../languages/fluid/index.ts'
import type { ContentObjectRenderer } from './content-object-renderer.ts'

/** The content object renderer of the FLUIDTEMPLATE in which a ViewHelper runs. */
export function rendererOf(context: { readonly services: Services }): ContentObjectRenderer {
  const { cObj } = context.services
  if (cObj !== undefined) return cObj as ContentObjectRenderer
  const message = 'This ViewHelper needs a site. Use it in a template that a FLUIDTEMPLATE renders.'
  throw new UsageError(5100, message, {})
}
