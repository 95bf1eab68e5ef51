import { createTree, splitPath, type TreeEntry } from '../../../languages/typoscript/index.ts'
import type { Config, SiteRequest } from '../contract/index.ts'
import { toFluidArray } from '../fluid-template/index.ts'

interface Branch {
  value?: string
  readonly children: Map<string, Branch>
}

const trees = new WeakMap<SiteRequest['constants'], Config>()

/** `{settings}`: all constants, nested at their dots. Each call gives a copy, which a processor may change. */
export function constantsVariable({ constants }: SiteRequest): unknown {
  const tree = trees.get(constants) ?? treeOf(nest(constants))
  trees.set(constants, tree)
  return toFluidArray(tree)
}

function nest(constants: SiteRequest['constants']): Branch {
  const root: Branch = { children: new Map() }
  for (const [path, value] of constants) {
    let branch = root
    for (const key of splitPath(path)) {
      const child = branch.children.get(key) ?? { children: new Map() }
      branch.children.set(key, child)
      branch = child
    }
    branch.value = value
  }
  return root
}

function treeOf({ children }: Branch): Config {
  return createTree(
    [...children].map(([key, child]): [string, TreeEntry] => [
      key,
      { value: child.value, children: child.children.size > 0 ? treeOf(child) : undefined },
    ]),
  )
}
