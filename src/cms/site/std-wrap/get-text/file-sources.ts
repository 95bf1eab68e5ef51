import { fileOf, filesOf, publicUrlOf } from '../../files/index.ts'
import { pagesFrom } from './page-sources.ts'
import { partsOf, type Sources } from './source.ts'

/** The types that read files. */
export const fileSources: Sources = {
  path: (key, { request }) => publicUrlOf(request, key) ?? '',
  asset: (key, { request }) => publicUrlOf(request, key, { cacheBusting: true }) ?? '',
  async file(key, { request }) {
    const [reference = '', property = ''] = partsOf(key, ':')
    return (await fileOf(request, reference))?.getProperty(property) ?? ''
  },
  /** The uids of a page's file references, which is what `treatIdAsReference` and FILES expect. */
  async levelmedia(key, { request }) {
    const [level, slide] = partsOf(key, ',')
    for (const page of pagesFrom(request.rootline, level, slide)) {
      const references = await filesOf(request).relation('pages', 'media', page)
      if (references.length > 0) return references.map(({ uid }) => uid).join(',')
    }
    return ''
  },
}
