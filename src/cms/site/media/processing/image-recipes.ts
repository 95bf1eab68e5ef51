import { createHash } from 'node:crypto'
import { join } from 'node:path'
import { PROCESSED_FOLDER } from '../../files/index.ts'

/**
 * A recipe says how a scaled image was made, so that it can be made again when a cached page asks for it after
 * pruning. The dot keeps visitors out.
 */
export const RECIPES_FOLDER = `${PROCESSED_FOLDER}/.recipes`

export const RECIPE_NAME = /^[\da-f]{32}\.json$/

/** `name` is the scaled image's, from the storage's folder. */
export function recipePathOf(storage: string, name: string): string {
  const key = createHash('sha256').update(name.normalize('NFC')).digest('hex').slice(0, 32)
  return join(storage, RECIPES_FOLDER, `${key}.json`)
}
