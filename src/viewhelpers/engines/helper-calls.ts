export const REGISTERING_HELPERS = [
  'css',
  'script',
  'module',
  'preload',
  'preconnect',
  'inlineCss',
  'inlineScript',
  'loader',
  'place',
  'url',
  'folder',
] as const

/** A helper as an engine calls it that knows nothing of its types. The helper checks what it gets. */
export type UntypedHelpers = Record<
  (typeof REGISTERING_HELPERS)[number],
  (first: never, options: never) => string
>

/** The names of the helpers, as part of a regular expression. */
export const HELPER_NAME = `(?:${REGISTERING_HELPERS.join('|')}|json)`

/** The `asset` in each call of a helper, in the JavaScript of a template. */
export const HELPER_CALLS = new RegExp(`(?<![\\w$.])asset(?=\\.${HELPER_NAME}\\s*\\()`, 'g')

export function callsHelpers(code: string): boolean {
  return code.search(HELPER_CALLS) !== -1
}

/** Whether the code has a variable of its own that no block can keep apart from ours. */
export function declaresAsset(code: string): boolean {
  return /\bvar\s+asset(?![\w$])/.test(code)
}
