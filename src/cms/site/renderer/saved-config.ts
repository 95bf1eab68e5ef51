import {
  branchOf,
  createTree,
  keysOf,
  type Position,
  positionOf,
  valueOf,
} from '../../../languages/typoscript/index.ts'
import type { Config } from '../contract/index.ts'

/** A tree as JSON that keeps the order of its keys, and where they are written. */
export interface SavedConfig {
  readonly position: Position | undefined
  readonly entries: readonly {
    readonly key: string
    readonly value: string | undefined
    readonly children: SavedConfig | undefined
    readonly position: Position | undefined
  }[]
}

export function saveConfig(conf: Config): SavedConfig {
  const entries = keysOf(conf).map((key) => {
    const branch = branchOf(conf, key)
    return {
      key,
      value: valueOf(conf, key),
      children: branch && saveConfig(branch),
      position: positionOf(conf, key),
    }
  })
  return { position: positionOf(conf), entries }
}

export function restoreConfig({ entries, position }: SavedConfig): Config {
  return createTree(
    entries.map(({ key, children, ...entry }) => [
      key,
      { ...entry, children: children && restoreConfig(children) },
    ]),
    position,
  )
}
