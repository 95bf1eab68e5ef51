import { randomUUID } from 'node:crypto'
import { didYouMean, UsageError } from '../../base/errors/index.ts'
import type { PageProperties } from './page-content.ts'

/** The tags whose place a template can choose. */
export type PlaceName = 'css' | 'scripts'

const PROPERTIES = { css: 'cssPlace', scripts: 'scriptsPlace' } as const

/**
 * The marker that a template prints where the tags go. It cannot be guessed, so no visitor's text can move them. HTML
 * reads it as a comment, but it ends no comment around it, and minifiers keep it.
 */
export function markPlace(properties: PageProperties, name: PlaceName): string {
  if (!Object.hasOwn(PROPERTIES, name)) {
    const hint = didYouMean(String(name), Object.keys(PROPERTIES))
    throw new UsageError(3012, `asset.place() takes "css" or "scripts", not "${name}".${hint}`, { name })
  }
  const property = PROPERTIES[name]
  properties[property] ??= `<?pagewright ${name} ${randomUUID()}?>`
  return properties[property]
}

export function unusedPlace(name: string): string {
  return (
    `The marker of asset.place('${name}') is not in the page, so its tags went to their usual place. ` +
    'Print the result of the call, outside comments, scripts and <template> elements.'
  )
}
