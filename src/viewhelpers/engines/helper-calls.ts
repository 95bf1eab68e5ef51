/** The `asset` in each call of a registering helper, in the JavaScript of a template. */
export const HELPER_CALLS = /(?<![\w$.])asset(?=\.(?:css|script|module|inlineCss|inlineScript)\s*\()/g

export function callsHelpers(code: string): boolean {
  return code.search(HELPER_CALLS) !== -1
}
