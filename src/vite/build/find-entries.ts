import { relative, resolve, sep } from 'node:path'
import type { ResolvedConfig } from 'vite'
import { projectFolders } from '../../base/configuration/index.ts'
import { ConfigurationError } from '../../base/errors/index.ts'
import { type Discovery, EntryFinder } from '../../discovery/index.ts'
import { SourcePaths } from '../../pipeline/index.ts'
import type { VitePluginOptions } from '../plugin-options.ts'

/** The entries of a build. Throws when a template names a source that cannot be built. */
export function findEntries(options: VitePluginOptions, config: ResolvedConfig): Discovery {
  const { root, extensions } = projectFolders(options, config.root)
  const { templates, entries } = options
  const paths = new SourcePaths(root, extensions)
  const ignore = [resolve(config.root, config.build.outDir)]
  const discovery = new EntryFinder({ paths, templates, entries, ignore }).find()
  for (const warning of discovery.warnings) config.logger.warn(`[pagewright] ${warning}`)
  if (discovery.broken.length === 0) return discovery

  const problems = discovery.broken.map(
    ({ template, line, error }) =>
      `${relative(paths.root, template).replaceAll(sep, '/')}:${line}: ${error.message}`,
  )
  const message = `Templates name sources that cannot be built:\n  ${problems.join('\n  ')}`
  throw new ConfigurationError(6102, message, { problems })
}
