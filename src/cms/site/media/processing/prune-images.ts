import { rmdirSync } from 'node:fs'
import { join, posix } from 'node:path'
import { entriesOf, isFile, statOf } from '../../../../base/text/index.ts'
import {
  DAY_MS,
  finishedNameOf,
  markNeeded,
  readRecord,
  type Sweep,
  writeRecord,
} from '../../../../pipeline/index.ts'
import { originalNameOf, PROCESSED_FOLDER } from '../../files/index.ts'
import { RECIPE_NAME, RECIPES_FOLDER, recipePathOf } from './image-recipes.ts'

/** No cache entry lives longer, so no cached page can then name the image. */
const RECIPE_LIFETIME_MS = 366 * DAY_MS

/** Removes the scaled images in a storage's folder that no page has been rendered with, and no visitor asked for. */
export function pruneScaledImages(storage: string, sweep: Sweep): void {
  const recipesInUse = new Set<string>()
  for (const name of filesBelow(storage, PROCESSED_FOLDER)) {
    const finished = finishedNameOf(name)
    if (originalNameOf(finished ?? name) === undefined) continue
    if (finished === undefined) {
      const recipe = recipePathOf(storage, name)
      recipesInUse.add(recipe)
      if (!sweep.isOld(storage, name) || waitsForRecipe(storage, name, sweep)) continue
      // From now on its time tells how long the image has been gone.
      if (!sweep.isDryRun) markNeeded(recipe)
    }
    if (sweep.removeIfOld(storage, name) && !sweep.isDryRun) removeEmptyFolders(storage, posix.dirname(name))
  }

  const cutoff = Math.min(sweep.cutoff, Date.now() - RECIPE_LIFETIME_MS)
  for (const { name } of entriesOf(join(storage, RECIPES_FOLDER))) {
    const path = join(storage, RECIPES_FOLDER, name)
    const isUnused = RECIPE_NAME.test(finishedNameOf(name) ?? name) && !recipesInUse.has(path)
    if (isUnused && (statOf(path)?.mtimeMs ?? cutoff) < cutoff) sweep.remove(path)
  }
}

/**
 * Pagewright 0.1.0 wrote no recipes and marked no images, so one of its images may be in a page that was cached
 * yesterday. An empty recipe starts the clock, and rendering the image replaces it with a real one.
 */
function waitsForRecipe(storage: string, name: string, sweep: Sweep): boolean {
  const original = posix.dirname(name).slice(PROCESSED_FOLDER.length + 1)
  if (!original.startsWith('_assets/') && !isFile(join(storage, original))) return false
  const path = recipePathOf(storage, name)
  if (readRecord<{ source?: string }>(path)?.source !== undefined) return false
  const stats = statOf(path)
  if (stats === undefined && !sweep.isDryRun) writeRecord(path, {})
  return stats === undefined || stats.mtimeMs >= sweep.cutoff
}

/** Links are not followed. */
function filesBelow(storage: string, folder: string): string[] {
  return entriesOf(join(storage, folder)).flatMap((entry) => {
    const name = `${folder}/${entry.name}`
    if (entry.isDirectory()) return name === RECIPES_FOLDER ? [] : filesBelow(storage, name)
    return entry.isFile() ? name : []
  })
}

export function removeEmptyFolders(storage: string, innermost: string): void {
  try {
    for (let folder = innermost; folder !== PROCESSED_FOLDER; folder = posix.dirname(folder)) {
      rmdirSync(join(storage, folder))
    }
  } catch {
    // It holds other files.
  }
}
