import { absolutePath } from '../../../base/configuration/index.ts'
import type { PagewrightOptions } from '../../../options.ts'
import { Pagewright } from '../../../pagewright.ts'
import type { SiteOptions } from './options.ts'

/** Whether the site can run on a Pagewright that stands in front of it: it must know the site's folders. */
export function canRunOn(outer: Pagewright, options: SiteOptions): boolean {
  if (options.pagewright !== undefined) return options.pagewright === outer
  const { root, extensions } = outer.settings
  return (
    absolutePath('.', options.root ?? root) === root &&
    Object.entries(options.extensions ?? {}).every(
      ([key, folder]) => extensions[key] === absolutePath(root, folder),
    )
  )
}

/** The site's own Pagewright. */
export function pagewrightFor(options: SiteOptions): Pagewright {
  if (options.pagewright instanceof Pagewright) return options.pagewright
  const { root, extensions, mode, logger } = options
  const shared: PagewrightOptions = { root, extensions, mode, logger }
  return new Pagewright({ ...shared, ...options.pagewright })
}
