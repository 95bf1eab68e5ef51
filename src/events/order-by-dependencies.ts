/**
 * Makes a function that gives an item's dependencies, then the item, leaving out whatever it gave before.
 * Called for each item in turn, it changes their order no more than it must. `cycleError` gets the items of a
 * cycle, with the first one again at the end.
 */
export function orderByDependencies<Item>(
  dependenciesOf: (item: Item) => readonly Item[],
  cycleError: (cycle: readonly Item[]) => Error,
): (item: Item) => Item[] {
  const placed = new Set<Item>()
  return (start) => {
    const ordered: Item[] = []
    // A stack of our own, so that a long chain cannot overflow the call stack.
    const path: { item: Item; waitingFor: Item[] }[] = []
    const onPath = new Set<Item>()
    const enter = (item: Item): void => {
      if (placed.has(item)) return
      if (onPath.has(item)) {
        const items = [...onPath]
        throw cycleError([...items.slice(items.indexOf(item)), item])
      }
      onPath.add(item)
      path.push({ item, waitingFor: dependenciesOf(item).toReversed() })
    }

    enter(start)
    for (let step = path.at(-1); step !== undefined; step = path.at(-1)) {
      const dependency = step.waitingFor.pop()
      if (dependency !== undefined) {
        enter(dependency)
        continue
      }
      path.pop()
      onPath.delete(step.item)
      placed.add(step.item)
      ordered.push(step.item)
    }
    return ordered
  }
}
