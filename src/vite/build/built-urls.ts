import { posix } from 'node:path'
import type { Plugin, UserConfig } from 'vite'
import { onPageOrigin } from '../../pipeline/index.ts'

/** The config by which built code finds other built files, unless the user decides that. */
export function builtUrlConfig(user: UserConfig): UserConfig {
  if (user.experimental?.renderBuiltUrl) return {}
  const workers = new Set<string>()
  let workersRendering = 0
  const noteWorkers: Plugin = {
    name: 'pagewright:workers',
    renderStart: () => void workersRendering++,
    generateBundle(_, bundle) {
      workersRendering--
      for (const file of Object.values(bundle))
        if (file.type === 'chunk' && file.isEntry) workers.add(file.fileName)
    },
  }
  return {
    worker: { plugins: () => [noteWorkers] },
    experimental: {
      renderBuiltUrl(file, { hostId, hostType, ssr }) {
        if (ssr || hostType === 'html') return undefined
        // A worker that starts another is on the page's origin already.
        if (workers.has(file) && hostType === 'js' && workersRendering === 0) {
          return {
            runtime: onPageOrigin(JSON.stringify(posix.relative(posix.dirname(hostId), file))).join(''),
          }
        }
        // Built files that find each other relatively work below a mount path and on a CDN. `base: './'` would do the
        // same, but would also change import.meta.env.BASE_URL and the user's own HTML entries.
        return user.base === undefined ? { relative: true } : undefined
      },
    },
  }
}
