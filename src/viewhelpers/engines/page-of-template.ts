import { findPageRenderer, type PageRenderer } from '../../page-renderer/index.ts'
import { AssetHelpers } from '../asset/asset-helpers.ts'

/** The page that a template with these locals declares on, if there is one. */
export function pageOfTemplate(locals: unknown): PageRenderer | undefined {
  return AssetHelpers.pageIn(locals) ?? findPageRenderer()
}
