/** How many values go into one `IN`, well below every database's limit. */
export const BATCH_SIZE = 500

export function* inBatches<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let start = 0; start < items.length; start += BATCH_SIZE) yield items.slice(start, start + BATCH_SIZE)
}
