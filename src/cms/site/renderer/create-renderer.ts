import type { ContentObjectRenderer, Row, SiteRequest } from '../contract/index.ts'
import { Renderer } from './renderer.ts'

/** Every content object renderer is made here. */
export function createRenderer(
  request: SiteRequest,
  data: Row,
  table: string,
  parent?: ContentObjectRenderer,
): ContentObjectRenderer {
  return request.site.pagewright.overrides.makeInstance(Renderer, {
    request,
    data,
    table,
    parent,
    create: createRenderer,
  })
}
