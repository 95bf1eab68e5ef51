const SCRIPT_BREAKOUT = /<(?=\/script|!--)/i

/**
 * Rewrites JavaScript or JSON so that it cannot leave its `<script>` element and still has the same values.
 *
 * A letter becomes a `\u` escape, which means the same in strings, templates, regular expressions, identifiers
 * and JSON. Escaping the `<` would break `a<script` as code and a regular expression after a backslash.
 * `<!--` is harmless once no `<script` can follow it.
 */
export function escapeInlineScript(code: string): string {
  if (!SCRIPT_BREAKOUT.test(code)) return code
  return code.replace(/(<\/?scr)(i)(?=pt(?:[\s/>]|$))/gi, (_, start: string, letter: string) => {
    return `${start}\\u00${letter.charCodeAt(0).toString(16)}`
  })
}

/** Rewrites CSS so that it cannot leave its `<style>` element and still has the same values. */
export function escapeInlineStyle(code: string): string {
  return code.replace(/(<\/)(?=style)/gi, '$1\\')
}
