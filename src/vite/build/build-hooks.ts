import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import type { Plugin, ResolvedConfig, Rollup, UserConfig } from 'vite'
import type { VitePluginOptions } from '../plugin-options.ts'
import { adaptStylesheets } from '../styles/adapt-stylesheets.ts'
import { limitInlining } from '../vite-internals.ts'
import { buildDefaults, fixedBaseOf } from './build-config.ts'
import { EntryBuild } from './entry-build.ts'
import { findEntries } from './find-entries.ts'
import { GLUE_FILTER, GlueModules } from './glue-modules.ts'
import { withNamedImages } from './published-folders.ts'
import { writeManifest } from './write-manifest.ts'

/** The plugin's part in `vite build`. Development servers and builds for a server are left alone. */
export function buildHooks(options: VitePluginOptions): Omit<Plugin, 'name'> {
  const glue = new GlueModules()
  const placeholder = glue.add('no-input', 'export {}')
  let userConfig: UserConfig
  let config: ResolvedConfig
  let entries: EntryBuild
  const folderOf = ({ dir }: Rollup.NormalizedOutputOptions): string =>
    resolve(config.root, dir ?? config.build.outDir)

  return {
    // An SSR build is server code, and has no assets of ours.
    applyToEnvironment: ({ config }) =>
      config.command === 'build' && config.consumer === 'client' && !config.build.ssr,

    config: {
      // Last, to see the `base` that another plugin sets.
      order: 'post',
      handler(user, { command, isSsrBuild }) {
        userConfig = user
        return command === 'build' && !isSsrBuild ? buildDefaults(user) : undefined
      },
    },

    configResolved(resolved) {
      if (resolved.command === 'build' && !resolved.build.ssr) adaptStylesheets(resolved, userConfig)
    },

    options(input) {
      config = this.environment.config
      const fallback = resolve(config.root, 'index.html')
      const hasNoInput =
        typeof input.input === 'string' && resolve(input.input) === fallback && !existsSync(fallback)
      return hasNoInput ? { ...input, input: placeholder } : undefined
    },

    async buildStart() {
      const discovery = findEntries(options, config)
      if (this.meta.watchMode) for (const template of discovery.scanned) this.addWatchFile(template)
      // A preload is of no use if the stylesheet has the file as a data: URL.
      const files = new Set(discovery.entries.flatMap(({ kind, file }) => (kind === 'file' ? file : [])))
      limitInlining(config, (file) => files.has(resolve(file)) || entries.folders.keepsName(resolve(file)))
      entries = new EntryBuild(config, glue)
      await entries.start(discovery.entries, this)
    },

    outputOptions: (output) => ({
      ...output,
      assetFileNames: withNamedImages(output.assetFileNames, () => entries.folders),
    }),

    resolveId: { filter: GLUE_FILTER, handler: (id) => id },
    load: { filter: GLUE_FILTER, handler: (id) => glue.get(id) },

    onLog(_level, { code, message }) {
      const isAboutPlaceholder = code === 'EMPTY_BUNDLE' && message.includes('no-input')
      return !isAboutPlaceholder
    },

    generateBundle: {
      order: 'pre',
      handler(output, bundle, isWritten) {
        entries.collect(bundle, output, this)
        if (isWritten) entries.folders.write(folderOf(output))
        removeChunkOf(placeholder, bundle)
      },
    },

    writeBundle: {
      order: 'post',
      sequential: true,
      handler(output, bundle) {
        return writeManifest(folderOf(output), {
          config,
          base: fixedBaseOf(userConfig, config),
          entries,
          bundle,
          output,
        })
      },
    },
  }
}

function removeChunkOf(id: string, bundle: Rollup.OutputBundle): void {
  const chunk = Object.values(bundle).find((file) => file.type === 'chunk' && file.facadeModuleId === id)
  if (chunk === undefined) return
  delete bundle[chunk.fileName]
  delete bundle[`${chunk.fileName}.map`]
}
