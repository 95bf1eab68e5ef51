import { join } from 'node:path'
import { ConfigurationError, type Logger } from '../../base/errors/index.ts'
import { stampOf, statOf } from '../../base/text/index.ts'
import { NeededFiles } from '../output/needed-files.ts'
import { MANIFEST_FILE, readManifest } from './build-manifest.ts'
import { type BuildPlaces, findBuild } from './find-build.ts'
import { FinishedBuild, type FinishedBuildSettings } from './finished-build.ts'
import type { BuildSource } from './manifest-resolver.ts'

const CHECK_INTERVAL_MS = 250

export interface CurrentBuildOptions extends BuildPlaces, FinishedBuildSettings {
  readonly logger: Logger
}

/** The newest Vite build that could be read. */
export class CurrentBuild implements BuildSource {
  /** Vite's loader for dynamic imports adds `<link>` tags of its own. */
  readonly preamble = { modules: [], readsNonce: true }
  readonly #options: CurrentBuildOptions
  readonly #needed = new NeededFiles((path) => [path])
  #build: FinishedBuild | undefined
  #problem: Error | undefined
  #stamp = ''
  #isCheckDue = true

  constructor(options: CurrentBuildOptions) {
    this.#options = options
  }

  /** Looks at the disk a few times a second at most. */
  find(): FinishedBuild | undefined {
    if (!this.#isCheckDue) return this.#build
    this.#isCheckDue = false
    // A timer cannot fire while a page is being rendered, so all tags of a page come from one build.
    setTimeout(() => {
      this.#isCheckDue = true
    }, CHECK_INTERVAL_MS).unref()
    return this.refresh()
  }

  /** Like `find`, but throws when there has never been a build. */
  require(): FinishedBuild {
    const build = this.find() ?? this.refresh()
    if (build !== undefined) return build
    if (this.#problem !== undefined) throw this.#problem
    const { root, viteOutDir } = this.#options
    const message =
      `No Vite build was found: there is no ${MANIFEST_FILE} in ${viteOutDir ?? `${join(root, 'dist')} or near it`}. ` +
      'Run "vite build" with the pagewright() plugin in vite.config, or set the option vite.outDir to its folder.'
    throw new ConfigurationError(6203, message, { root, outDir: viteOutDir })
  }

  /** Looks at the disk now. */
  refresh(): FinishedBuild | undefined {
    const folder = this.#build?.folder ?? findBuild(this.#options)
    const stats = folder && statOf(join(folder, MANIFEST_FILE))
    if (!stats) return this.#build
    const stamp = stampOf(stats)
    if (stamp !== this.#stamp) this.#load(folder)
    this.#stamp = stamp
    return this.#build
  }

  #load(folder: string): void {
    try {
      this.#build = new FinishedBuild(folder, readManifest(folder), this.#options, this.#build)
      // After a rollback only these marks tell pruning that the files have been current again.
      this.#needed.keep('current', this.#build.ownPaths)
    } catch (error) {
      this.#problem = error as Error
      if (this.#build) this.#options.logger.warn(`${this.#problem.message} The last good build stays in use.`)
    }
  }
}
