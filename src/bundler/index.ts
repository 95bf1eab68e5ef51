export { BackgroundBuild } from './background-build.ts'
export { type BundleJob, type BundleReport, bundleJobOf } from './bundle-job.ts'

type Builder = typeof import('./build-ahead.ts')

/** Loads the builder only now, since a server runs it in another thread. */
export const buildAhead: Builder['buildAhead'] = async (...args) =>
  (await import('./build-ahead.ts')).buildAhead(...args)
