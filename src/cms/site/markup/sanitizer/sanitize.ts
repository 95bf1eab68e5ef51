import { ConfigurationError } from '../../../../base/errors/index.ts'

const DEFAULT_BUILD = ['default', 'TYPO3\\CMS\\Core\\Html\\DefaultSanitizerBuilder']

let sanitizer: Promise<typeof import('./sanitize-html.ts')> | undefined

/** Sanitises markup with a named build, of which there is one. parse5 is loaded on the first call. */
export async function sanitize(html: string, build?: string): Promise<string> {
  if (build && !DEFAULT_BUILD.includes(build.trim().replace(/^\\/, ''))) {
    const message = `The sanitiser has no build "${build}". Leave the build out, or use "default".`
    throw new ConfigurationError(5600, message, { build })
  }
  sanitizer ??= import('./sanitize-html.ts')
  return (await sanitizer).sanitizeHtml(html)
}
