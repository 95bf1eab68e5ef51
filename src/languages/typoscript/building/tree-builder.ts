import { checkCopiedKeys, checkDepth, checkValueLength } from '../limits.ts'
import type { Report } from '../problem.ts'
import { joinPath } from '../syntax/key-path.ts'
import type { Change } from '../syntax/statement.ts'
import { createTree, type Position, type TreeEntry, type TypoScriptTree } from '../tree.ts'
import { type FlatConstants, substituteConstants } from './constants.ts'
import { modifyValue } from './modifiers.ts'

interface Node {
  value?: string | undefined
  /** Kept apart from the value, because a later `=` does not replace it. */
  reference?: string | undefined
  position?: Position | undefined
  readonly children: Map<string, Node>
}

/** Applies changes in order, and gives the tree that results. */
export class TreeBuilder {
  readonly #root: Node = { children: new Map() }
  readonly #constants: FlatConstants
  readonly #report: Report
  #copiedKeys = 0

  constructor(constants: FlatConstants, report: Report) {
    this.#constants = constants
    this.#report = report
  }

  apply(change: Change): void {
    const { path, position } = change
    switch (change.type) {
      case 'open':
        this.#reach(change)
        break
      case 'assign':
        this.#setValue(change, substituteConstants(change.value, this.#constants))
        break
      case 'modify': {
        const argument = substituteConstants(change.argument, this.#constants)
        const call = { argument, position, report: this.#report }
        this.#setValue(change, modifyValue(change.name, this.#find(path)?.value, call))
        break
      }
      case 'reference':
        Object.assign(this.#reach(change), { reference: change.target, position })
        break
      case 'copy':
        this.#copy(change, change.source)
        break
      case 'unset':
        this.#find(path.slice(0, -1))?.children.delete(path.at(-1) ?? '')
    }
  }

  build(): TypoScriptTree {
    return treeOf(this.#root)
  }

  #setValue(change: Change, value: string | undefined): void {
    checkValueLength(value?.length ?? 0, change.position)
    const node = this.#reach(change)
    node.value = value
    if (node.reference === undefined) node.position = change.position
  }

  #copy(change: Change, sourcePath: readonly string[]): void {
    const { path, position } = change
    const source = this.#find(sourcePath)
    if (source === undefined) {
      this.#report(`Nothing is copied: ${joinPath(sourcePath)} is not set. Set it above this line.`, position)
      return
    }
    const copy = this.#clone(source, path.length, position)
    const target = this.#reach(change)
    Object.assign(target, copy, { value: copy.value ?? target.value, reference: copy.reference, position })
  }

  #clone(node: Node, depth: number, position: Position): Node {
    checkDepth(depth, position)
    checkCopiedKeys(++this.#copiedKeys, position)
    const children = new Map<string, Node>()
    for (const [key, child] of node.children) children.set(key, this.#clone(child, depth + 1, position))
    return { ...node, children }
  }

  #find(path: readonly string[]): Node | undefined {
    return path.reduce<Node | undefined>((node, key) => node?.children.get(key), this.#root)
  }

  /** The node that a change is about, created along with its ancestors where they are missing. */
  #reach({ path, position }: Change): Node {
    let node = this.#root
    for (const key of path) {
      const child = node.children.get(key) ?? { children: new Map(), position }
      node.children.set(key, child)
      node = child
    }
    return node
  }
}

function treeOf(node: Node): TypoScriptTree {
  const entries = [...node.children].map(([key, child]) => [key, entryOf(child)] as const)
  return createTree(entries, node.position)
}

function entryOf(node: Node): TreeEntry {
  return {
    value: node.reference === undefined ? node.value : `< ${node.reference}`,
    children: node.children.size > 0 ? treeOf(node) : undefined,
    position: node.position,
  }
}
