import { LimitError } from '../../base/errors/index.ts'
import { type ArrayKey, entries, isArray, type PhpArray, type Traversable } from './arrays.ts'

const MAX_DEPTH = 512

/** `array_merge`: text keys of the second array overwrite those of the first, and integer keys are numbered anew. */
export function merge(first: Traversable, second: Traversable): PhpArray {
  return mergeWith(first, second, (_earlier, later) => later)
}

/** `array_merge_recursive`: two values under the same text key are merged too, as arrays. */
export function mergeRecursive(first: Traversable, second: Traversable): PhpArray {
  return mergeAtDepth(first, second, 1)
}

function mergeAtDepth(first: Traversable, second: Traversable, depth: number): PhpArray {
  if (depth > MAX_DEPTH) {
    const message = `Arrays are merged at most ${MAX_DEPTH} levels deep. Do they contain themselves?`
    throw new LimitError(7409, message, { limit: MAX_DEPTH })
  }
  return mergeWith(first, second, (earlier, later) => mergeAtDepth(wrap(earlier), wrap(later), depth + 1))
}

function mergeWith(
  first: Traversable,
  second: Traversable,
  resolve: (earlier: unknown, later: unknown) => unknown,
): PhpArray {
  const merged = new Map<ArrayKey, unknown>()
  let nextIndex = 0
  for (const [key, value] of [...entries(first), ...entries(second)]) {
    if (typeof key === 'number') merged.set(nextIndex++, value)
    else merged.set(key, merged.has(key) ? resolve(merged.get(key), value) : value)
  }
  return nextIndex === merged.size ? [...merged.values()] : merged
}

function wrap(value: unknown): PhpArray {
  return isArray(value) ? value : [value]
}
