import { ConfigurationError } from '../../../../base/errors/index.ts'
import type { Eventually } from '../../../../base/waiting/index.ts'

const DEFAULT_BUILD = ['default', 'TYPO3\\CMS\\Core\\Html\\DefaultSanitizerBuilder']

let sanitizer: typeof import('./sanitize-html.ts') | undefined

/** Sanitises markup with a named build, of which there is one. parse5 is loaded on the first call. */
export function sanitize(html: string, build?: string): Eventually<string> {
  if (build && !DEFAULT_BUILD.includes(build.trim().replace(/^\\/, ''))) {
    const message = `The sanitiser has no build "${build}". Leave the build out, or use "default".`
    throw new ConfigurationError(5600, message, { build })
  }
  if (sanitizer !== undefined) return sanitizer.sanitizeHtml(html)
  return import('./sanitize-html.ts').then((loaded) => {
    sanitizer = loaded
    return loaded.sanitizeHtml(html)
  })
}
