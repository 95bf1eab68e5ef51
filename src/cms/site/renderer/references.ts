import { LRUCache } from 'lru-cache'
import { LimitError } from '../../../base/errors/index.ts'
import {
  childrenOf,
  createTree,
  EMPTY_TREE,
  endOfPath,
  mergeTrees,
  positionOf,
  preparedOnce,
  valueOf,
  whereIs,
} from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'

const MAX_REFERENCES = 100
const MAX_REMEMBERED_PATHS = 500

interface Target {
  readonly name: string
  readonly conf: Config
}

/** By path. A template can make one up, so there is a limit. */
const targetsIn = preparedOnce(
  (setup) =>
    new LRUCache<string, Target>({ max: MAX_REMEMBERED_PATHS, memoMethod: (path) => lookUp(setup, path) }),
)
/** By key. */
const resolvedIn = preparedOnce(() => new Map<string, { target: Target; resolved: Config }>())

/** What `< lib.teaser` stands for, with `conf` over its children. Any other name stays as it is. */
export function followReference(cObj: ContentObjectRenderer, name: string, conf: Config): Target {
  let target = { name, conf }
  for (let followed = 0; target.name.startsWith('<'); followed++) {
    if (followed === MAX_REFERENCES) {
      const message = `"${name}" leads through more than ${MAX_REFERENCES} references${whereIs(conf)}. Look for one that names itself.`
      throw new LimitError(5113, message, { limit: MAX_REFERENCES })
    }
    const path = target.name.slice(1).trim()
    const found = targetsIn(cObj.request.setup).memo(path)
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
  const known = resolvedIn(conf).get(key)
  if (known?.target.conf === target.conf && known.target.name === target.name) return known.resolved
  const entry = { value: target.name, children: target.conf, position: positionOf(conf, key) }
  const resolved = mergeTrees(conf, createTree([[key, entry]]))
  resolvedIn(conf).set(key, { target, resolved })
  return resolved
}

function lookUp(setup: Config, path: string): Target {
  const { parent, key } = endOfPath(setup, path)
  return { name: valueOf(parent, key)?.trim() ?? '', conf: childrenOf(parent, key) }
}
