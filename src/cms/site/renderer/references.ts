import { LimitError } from '../../../base/errors/index.ts'
import {
  branchOf,
  childrenOf,
  createTree,
  EMPTY_TREE,
  mergeTrees,
  positionOf,
  splitPath,
  valueOf,
  whereIs,
} from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'

const MAX_REFERENCES = 100

interface Target {
  readonly name: string
  readonly conf: Config
}

/** What `< lib.teaser` stands for, with `conf` over its children. Any other name stays as it is. */
export function followReference(cObj: ContentObjectRenderer, name: string, conf: Config): Target {
  let target = { name, conf }
  for (let followed = 0; target.name.startsWith('<'); followed++) {
    if (followed === MAX_REFERENCES) {
      const message = `"${name}" leads through more than ${MAX_REFERENCES} references${whereIs(conf)}. Look for one that names itself.`
      throw new LimitError(5113, message, { limit: MAX_REFERENCES })
    }
    const path = target.name.slice(1).trim()
    const found = lookUp(cObj.request.setup, path)
    if (found.name === '' && found.conf === EMPTY_TREE)
      cObj.warn(`The reference to "${path}" leads nowhere.`, conf)
    target = { name: found.name, conf: mergeTrees(found.conf, target.conf) }
  }
  return target
}

export function resolveReference(cObj: ContentObjectRenderer, conf: Config, key: string): Config {
  const written = valueOf(conf, key)?.trim()
  if (!written?.startsWith('<')) return conf
  const target = followReference(cObj, written, childrenOf(conf, key))
  const entry = { value: target.name, children: target.conf, position: positionOf(conf, key) }
  return mergeTrees(conf, createTree([[key, entry]]))
}

function lookUp(setup: Config, path: string): Target {
  const keys = splitPath(path)
  const last = keys.pop() ?? ''
  const parent = keys.reduce<Config | undefined>(branchOf, setup)
  return { name: valueOf(parent, last)?.trim() ?? '', conf: childrenOf(parent, last) }
}
