import { LimitError } from '../../base/errors/index.ts'
import { describePosition } from './problem.ts'
import type { Position } from './tree.ts'

const MAX_DEPTH = 100
const MAX_COPIED_KEYS = 1_000_000
const MAX_VALUE_LENGTH = 10_000_000

export function checkDepth(depth: number, position: Position): void {
  if (depth <= MAX_DEPTH) return
  throw new LimitError(
    1500,
    `TypoScript keys nest more than ${MAX_DEPTH} deep (${describePosition(position)}). Look for blocks that are never closed.`,
    { limit: MAX_DEPTH, ...position },
  )
}

export function checkCopiedKeys(count: number, position: Position): void {
  if (count <= MAX_COPIED_KEYS) return
  throw new LimitError(
    1501,
    `TypoScript copies more than ${MAX_COPIED_KEYS} keys (${describePosition(position)}). Use references (=<) for large objects.`,
    { limit: MAX_COPIED_KEYS, ...position },
  )
}

export function checkValueLength(length: number, position: Position): void {
  if (length <= MAX_VALUE_LENGTH) return
  throw new LimitError(
    1502,
    `A TypoScript value grows past ${MAX_VALUE_LENGTH} characters (${describePosition(position)}). Look for a replacement that feeds itself.`,
    { limit: MAX_VALUE_LENGTH, ...position },
  )
}
