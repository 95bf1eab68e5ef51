import type { EngineHooks } from '../../../languages/fluid/index.ts'
import { ComponentAssets } from './component-assets.ts'

/** What templates add to the page without a tag. An email or a feed has no page, and then nothing is added. */
export function createAssetHooks(): EngineHooks {
  const components = new ComponentAssets()
  return {
    onComponent(file, context) {
      const page = context.findPage()
      if (page) components.addTo(page, file)
    },
    afterTemplate: {
      HeaderAssets(html, context) {
        if (html.trim() !== '') context.findPage()?.addHeaderData(html.trim())
      },
      FooterAssets(html, context) {
        if (html.trim() !== '') context.findPage()?.addFooterData(html.trim())
      },
    },
  }
}
