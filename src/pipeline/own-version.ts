import { createRequire } from 'node:module'

/** This file and the chunks that it is bundled into are equally far from package.json. */
export function ownVersion(): string {
  return createRequire(import.meta.url)('../../package.json').version
}
