import type { Pagewright } from '../../pagewright.ts'
import { fromHashedFolder, isHashedName } from '../../pipeline/index.ts'
import { pathOf } from '../call.ts'

/** In development: says why there is no file at a URL of ours that no build has given out. */
export function explainMissing({ environment: { warnings } }: Pagewright, url: string): void {
  const path = pathOf(url)
  const name = path.slice(path.lastIndexOf('/') + 1)
  // An open tab may ask for an old build, and developer tools ask for source maps.
  if (warnings === undefined || isHashedName(name) || !/\.(?!map$)\w+$/.test(name)) return
  const cure =
    fromHashedFolder(path) === undefined
      ? 'Each source is published alone. If a script loads files from its own folder, publish that: ' +
        "asset.script(asset.folder('editor') + 'editor.js')."
      : 'The folder has no such file, or leaves it out: hidden files, server code and types that browsers do not ' +
        'load are never published, and pages only by asset.folder().'
  warnings.report(`A browser asked for ${path}, which is not published. ${cure}`, undefined)
}
