import type { Work } from '../../../base/waiting/index.ts'
import { keysOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'

/** LOAD_REGISTER: saves the registers, and sets one for each key. */
export function* loadRegister(conf: Config, cObj: ContentObjectRenderer): Work<string> {
  const { registers } = cObj.request
  registers.push()
  for (const name of keysOf(conf)) registers.set(name, yield* cObj.eager.value(conf, name))
  return ''
}

/** RESTORE_REGISTER: undoes the last LOAD_REGISTER. */
export function restoreRegister(_conf: Config, cObj: ContentObjectRenderer): string {
  cObj.request.registers.pop()
  return ''
}
