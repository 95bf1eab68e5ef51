import { eager, type Work } from '../../../base/waiting/index.ts'
import type { ContentObjectRenderer } from '../contract/index.ts'

/**
 * Replaces each `{expression}` by its getText value. `{#name}` is left for SQL, and values are not read again.
 * `standIn` gives the text to put in a value's place, such as the placeholder of a bound parameter.
 */
export const insertData = eager(function* (
  text: string,
  cObj: ContentObjectRenderer,
  standIn: (value: string) => string = String,
): Work<string> {
  let result = ''
  let end = 0
  for (const match of text.matchAll(/\{([^}]*)\}?/g)) {
    const [braces, expression = ''] = match
    if (expression.startsWith('#')) continue
    result += text.slice(end, match.index) + standIn(yield* cObj.eager.getText(expression))
    end = match.index + braces.length
  }
  return result + text.slice(end)
})
