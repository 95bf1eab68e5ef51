import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { PagewrightOptions } from '../../options.ts'
import { Pagewright } from '../../pagewright.ts'
import type { SiteOptions } from './options.ts'

/** Whether the site can run on a Pagewright that stands in front of it: it must know the site's folders. */
export function canRunOn(outer: Pagewright, options: SiteOptions): boolean {
  if (options.pagewright !== undefined) return options.pagewright === outer
  const { root, extensions } = outer.settings
  const absolute = (from: string, folder: string | URL): string =>
    resolve(from, String(folder).startsWith('file:') ? fileURLToPath(folder) : String(folder))
  return (
    absolute('.', options.root ?? root) === root &&
    Object.entries(options.extensions ?? {}).every(
      ([key, folder]) => extensions[key] === absolute(root, folder),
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
