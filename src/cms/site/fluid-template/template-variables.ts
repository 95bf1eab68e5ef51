import { UsageError } from '../../../base/errors/index.ts'
import { eager, type Work, wait } from '../../../base/waiting/index.ts'
import { toKey } from '../../../languages/php/index.ts'
import { branchOf, childrenOf, keysOf, valueOf, whereIs } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, Row } from '../contract/index.ts'
import { runDataProcessors } from './run-data-processors.ts'

/** All that a FLUIDTEMPLATE gives its template: `settings`, `variables`, the record, and what processors add. */
export const variablesOf = eager(function* (conf: Config, cObj: ContentObjectRenderer): Work<Row> {
  const own = yield* wait(renderVariables(conf, cObj, 'FLUIDTEMPLATE', ['data', 'current']))
  const variables = { ...own, data: cObj.data, current: cObj.current ?? null }
  const processed = yield* wait(runDataProcessors(cObj, conf, variables))
  const settings = branchOf(conf, 'settings')
  return settings === undefined ? processed : { settings: toFluidArray(settings), ...processed }
})

/** The content objects in `variables`, rendered. `reserved` are the names that `contentObject` fills itself. */
export const renderVariables = eager(function* (
  conf: Config,
  cObj: ContentObjectRenderer,
  contentObject: string,
  reserved: readonly string[],
): Work<Row> {
  const list = childrenOf(conf, 'variables')
  const rendered = new Map<string, string>()
  for (const name of keysOf(list)) {
    if (valueOf(list, name) === undefined) continue
    if (reserved.includes(name)) {
      const message = `${contentObject} fills the variable "${name}" itself${whereIs(list, name)}. Choose another name.`
      throw new UsageError(1630, message, { name })
    }
    rendered.set(name, yield* cObj.eager.renderKey(list, name))
  }
  return Object.fromEntries(rendered)
})

/** Like `toPlainObject`, but a branch whose numeric keys an object would reorder becomes a Map. */
export function toFluidArray(tree: Config, ownValue?: string): Row | Map<string | number, unknown> {
  const entries = keysOf(tree).map((key): [string, unknown] => {
    const children = branchOf(tree, key)
    return [key, children ? toFluidArray(children, valueOf(tree, key)) : valueOf(tree, key)]
  })
  if (ownValue !== undefined) entries.push(['_typoScriptNodeValue', ownValue])
  const object = Object.fromEntries(entries)
  const keepsOrder = Object.keys(object).every((key, index) => key === entries[index]?.[0])
  return keepsOrder ? object : new Map(entries.map(([key, value]) => [toKey(key), value]))
}
