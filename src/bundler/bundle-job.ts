import type { BuildManifest, StyleSettings } from '../pipeline/index.ts'

type Globs = string | readonly string[] | undefined

/** What to build, as plain data that can be sent to a thread. */
export interface BundleJob {
  readonly root: string
  readonly extensions: Readonly<Record<string, string>>
  readonly outDir: string
  readonly minify: boolean
  readonly styles: StyleSettings
  readonly templates: Globs
  readonly entries: Globs
}

export interface BundleReport {
  readonly manifest: BuildManifest
  readonly warnings: readonly string[]
  /** One for each source that was left out because it cannot be built. */
  readonly errors: readonly string[]
}

/** Takes the job out of an app's settings. */
export function bundleJobOf(
  settings: Omit<BundleJob, 'templates' | 'entries'> & {
    readonly bundle: { readonly templates?: Globs; readonly entries?: Globs } | undefined
  },
): BundleJob {
  const { root, extensions, outDir, minify, styles, bundle } = settings
  return { root, extensions, outDir, minify, styles, templates: bundle?.templates, entries: bundle?.entries }
}
