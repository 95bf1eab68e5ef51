import type { ContentObjectRenderer } from '../contract/index.ts'

/** Gives the text that stands in for an inserted value, such as the placeholder of a bound SQL parameter. */
export type QuoteData = (value: string) => string

const quotes = new WeakMap<ContentObjectRenderer, QuoteData | undefined>()

/** Replaces each `{expression}` by its getText value. `{#name}` is left for SQL, and values are not read again. */
export async function insertData(text: string, cObj: ContentObjectRenderer): Promise<string> {
  const quote = quoteOf(cObj)
  let result = ''
  let end = 0
  for (const match of text.matchAll(/\{([^}]*)\}?/g)) {
    const [braces, expression = ''] = match
    if (expression.startsWith('#')) continue
    const value = await cObj.getText(expression)
    result += text.slice(end, match.index) + (quote ? quote(value) : value)
    end = match.index + braces.length
  }
  return result + text.slice(end)
}

/**
 * While `task` runs, all that `insertData` and `dataWrap` insert for this renderer and its children passes
 * through `quote`. Conditions and getText expressions still see the real values.
 *
 * @example await withQuotedData(cObj, (value) => bind(value), () => cObj.value(conf, 'where'))
 */
export async function withQuotedData<Result>(
  cObj: ContentObjectRenderer,
  quote: QuoteData | undefined,
  task: () => Promise<Result>,
): Promise<Result> {
  const hadOwn = quotes.has(cObj)
  const before = quotes.get(cObj)
  quotes.set(cObj, quote)
  try {
    return await task()
  } finally {
    if (hadOwn) quotes.set(cObj, before)
    else quotes.delete(cObj)
  }
}

/** Runs a task whose text is looked at, but never becomes part of the result. */
export function withPlainData<Result>(
  cObj: ContentObjectRenderer,
  task: () => Promise<Result>,
): Promise<Result> {
  return quoteOf(cObj) ? withQuotedData(cObj, undefined, task) : task()
}

function quoteOf(cObj: ContentObjectRenderer | undefined): QuoteData | undefined {
  return cObj && (quotes.has(cObj) ? quotes.get(cObj) : quoteOf(cObj.parent))
}
