import { type Logger, messageOf } from '../base/errors/index.ts'
import {
  type BuildManifest,
  type BuildSource,
  EMPTY_MANIFEST,
  FinishedBuild,
  type FinishedBuildSettings,
  findOwnManifest,
  type Job,
  NeededFiles,
  Thread,
} from '../pipeline/index.ts'
import type { BundleJob, BundleReport } from './bundle-job.ts'

/**
 * The build of a server with `bundle` and without Vite. Another thread makes it, or finds that the one in `outDir`
 * still fits. The process then keeps it, since another release may write to the same folder.
 */
export class BackgroundBuild implements BuildSource {
  readonly #job: BundleJob
  readonly #settings: FinishedBuildSettings & { readonly logger: Logger }
  readonly #thread = new Thread<BundleJob, BundleReport>('bundler/update-bundle.thread')
  readonly #needed = new NeededFiles((path) => [path])
  #running: { readonly job: Job<BundleReport>; readonly ended: Promise<void> } | undefined
  #build: FinishedBuild | undefined
  #isAwaited = false

  constructor(job: BundleJob, settings: FinishedBuildSettings & { readonly logger: Logger }) {
    this.#job = job
    this.#settings = settings
  }

  /** Starts the build, unless that has happened. One that was made ahead of time serves while it is being checked. */
  find(): FinishedBuild | undefined {
    if (this.#build !== undefined || this.#running !== undefined) return this.#build
    const manifest = findOwnManifest(this.#job.outDir)
    if (manifest?.aheadOfTime) this.#use(manifest)
    try {
      const job = this.#thread.start(this.#job)
      const end = (): void => this.#end(job)
      this.#running = { job, ended: job.finished().then(end, end) }
    } catch (error) {
      // Node's permission model can forbid threads.
      if (this.#build === undefined) throw error
    }
    return this.#build
  }

  pending(): Promise<void> | undefined {
    if (this.find() !== undefined) return undefined
    this.#isAwaited = true
    return this.#running?.ended
  }

  /** Code that cannot wait for `pending()` stops the process until the build has ended. */
  require(): FinishedBuild {
    if (this.find() === undefined && this.#running !== undefined) this.#end(this.#running.job)
    return this.#build ?? this.#use(EMPTY_MANIFEST)
  }

  refresh(): FinishedBuild | undefined {
    return this.#build
  }

  /** Gives up a build that is still running, unless a request may be waiting for it. */
  async close(): Promise<void> {
    if (this.#isAwaited && this.#build === undefined) return
    this.#running = undefined
    await this.#thread.close()
  }

  #end(job: Job<BundleReport>): void {
    if (this.#running?.job !== job) return
    const { logger } = this.#settings
    try {
      const { manifest, warnings, errors } = job.wait()
      for (const warning of warnings) logger.warn(warning)
      for (const error of errors) logger.error(error)
      if (manifest.joinIndex !== this.#build?.manifest.joinIndex) this.#use(manifest)
    } catch (error) {
      const instead = this.#build ? 'The last one stays in use.' : 'Each source is built by itself instead.'
      logger.error(`The bundle could not be built: ${messageOf(error)} ${instead}`)
    }
    this.#build ??= this.#use(EMPTY_MANIFEST)
    void this.close()
  }

  #use(manifest: BuildManifest): FinishedBuild {
    this.#build = new FinishedBuild(this.#job.outDir, manifest, this.#settings)
    this.#needed.keep('current', this.#build.ownPaths)
    return this.#build
  }
}
