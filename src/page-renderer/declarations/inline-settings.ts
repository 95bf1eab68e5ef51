import { UsageError } from '../../base/errors/index.ts'
import type { InlineSetting } from './page-content.ts'

type Branch = Record<string, unknown>

/** The value becomes JSON at once, so that a bad one fails where it is added and later changes to it don't count. */
export function inlineSetting(namespace: string, key: string, value: unknown): InlineSetting {
  const path = [...(namespace ? namespace.split('.') : []), key]
  try {
    return [path, JSON.stringify(value) ?? 'null']
  } catch (cause) {
    const message = `The inline setting "${path.join('.')}" cannot be written as JSON: ${String(cause)}`
    throw new UsageError(3003, message, { path }, { cause })
  }
}

/** Code that makes the settings readable as `Pagewright.settings`, beside those of an earlier response. */
export function inlineSettingsScript(settings: readonly InlineSetting[]): string {
  const root: Branch = Object.create(null)
  for (const [path, json] of settings) {
    let branch = root
    for (const step of path.slice(0, -1)) {
      const existing = branch[step]
      // No prototype: a key named __proto__ is then a key like any other.
      branch[step] = Object.assign(Object.create(null), typeof existing === 'object' ? existing : null)
      branch = branch[step] as Branch
    }
    branch[path.at(-1) ?? ''] = JSON.parse(json)
  }
  const json = JSON.stringify(root).replaceAll('"__proto__":', '["__proto__"]:')
  return `self.Pagewright=self.Pagewright||{};Pagewright.settings=Object.assign(Pagewright.settings||{},${json})`
}
